import { Plus, RefreshCw } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { get, post } from "../lib/api";
import { useLive } from "../lib/hooks";
import { Banner, Empty, Panel } from "../ui";
import { RowDialog } from "./RowDialog";
import { Rows } from "./Rows";
import { messageOf, type Row, type Saved, type Table, type TableView, type Values } from "./tables";

const SHOWN = 500;

interface Notice {
  tone: "info" | "warn";
  text: string;
}

const same = (one: Row, other: Row) => JSON.stringify(one.values) === JSON.stringify(other.values);

export function Editor({ table }: { table: Table }) {
  const center = useLive((state) => state.center);
  const [view, setView] = useState<TableView | null>(null);
  const [editing, setEditing] = useState<{ row: Row | null } | null>(null);
  const [search, setSearch] = useState("");
  const [notice, setNotice] = useState<Notice | null>(null);

  const fail = (error: unknown) => setNotice({ tone: "warn", text: messageOf(error) });
  const load = () => get<TableView>(table.path).then(setView, fail);
  // The center is another object after anybody's edit.
  useEffect(() => void load(), [center]);

  const done = async ({ warnings }: Saved, text: string) => {
    await load();
    setNotice({ tone: warnings.length ? "warn" : "info", text: [text, ...warnings].join("\n") });
  };

  /** Others may have edited the table while the dialog was open, which is fine if this row is still as it was. */
  const save = async (opened: Row | null, values: Values | null) => {
    const latest = await get<TableView>(table.path);
    const row = opened && latest.rows.find((each) => same(each, opened));
    if (opened && !row) {
      setView(latest);
      throw new Error(`Somebody else has just changed this ${table.noun}. Cancel, and open it again.`);
    }
    const saved = await post<Saved>(table.path, { version: latest.version, row: row?.row, values });
    await done(saved, values ? "Saved, and in use now." : "Removed.");
    setEditing(null);
  };

  const reload = () =>
    post<Saved>("/api/setup/reload").then(
      (saved) => done(saved, "The folder's tables are in use now."),
      (error) => fail(`Not reloaded; the center runs as before.\n${messageOf(error)}`),
    );

  const wanted = search.trim().toLowerCase();
  const rows = view?.rows.filter((row) => Object.values(row.values).join(" ").toLowerCase().includes(wanted)) ?? [];
  const editable = view !== null && !view.read_only;
  const tools = (
    <>
      <span class="muted">{view && `${rows.length} of ${view.rows.length}`}</span>
      <span class="spacer" />
      <input
        type="search"
        placeholder="Search"
        aria-label="Search"
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      <button type="button" title="Apply tables that were changed in the center's folder" onClick={reload}>
        <RefreshCw /> Reload files
      </button>
      <button type="button" class="primary" disabled={!editable} onClick={() => setEditing({ row: null })}>
        <Plus /> Add {table.noun}
      </button>
    </>
  );

  return (
    <>
      {view?.read_only && <Banner tone="warn">{view.read_only}</Banner>}
      {notice && (
        <Banner tone={notice.tone}>
          <span class="reason spacer">{notice.text}</span>
          <button type="button" class="small" onClick={() => setNotice(null)}>
            Dismiss
          </button>
        </Banner>
      )}
      <Panel title={view?.file ?? "Loading…"} tools={tools}>
        <Rows table={table} rows={rows.slice(0, SHOWN)} onEdit={editable ? (row) => setEditing({ row }) : undefined} />
        {rows.length > SHOWN && <Empty>Search to see the other {rows.length - SHOWN}.</Empty>}
        {view && !rows.length && <Empty>{wanted ? "Nothing matches." : `No ${table.noun}s yet.`}</Empty>}
      </Panel>
      {editing && view && (
        <RowDialog
          table={table}
          row={editing.row}
          choices={view.choices}
          onSave={(values) => save(editing.row, values)}
          onClose={() => setEditing(null)}
        />
      )}
    </>
  );
}
