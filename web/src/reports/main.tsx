/** Response times, workload, air time and compliance, for the days chosen. */

import "../ui";
import "./reports.css";
import { Download } from "lucide-preact";
import { render } from "preact";
import { useState } from "preact/hooks";
import { get, request } from "../lib/api";
import { connect, now } from "../lib/live";
import { Frame } from "../records/Frame";
import { useLoaded } from "../records/loading";
import { Banner, calendarDay, Empty, Tabs } from "../ui";
import type { Report } from "./report";
import { Section } from "./Section";

const TABS = {
  Times: ["times"],
  Stations: ["station"],
  Units: ["unit"],
  Natures: ["nature"],
  Hours: ["hour"],
  Workload: ["workload"],
  "Air time": ["air"],
  Compliance: ["misses", "compliance"],
  "Missing times": ["gaps"],
  Calls: ["calls"],
};
type Tab = keyof typeof TABS;
const CHOICES = {
  code: { "": "Any code", 3: "Code 3", 2: "Code 2" },
  source: { "": "All calls", toneout: "Run by Toneout", imported: "Imported" },
};
const DAYS_BEFORE = 7;

/** What was chosen is kept in the address, so that Back from a record returns to it. */
function useChoices(defaults: Record<string, string>) {
  const [chosen, setChosen] = useState({ ...defaults, ...Object.fromEntries(new URLSearchParams(location.search)) });
  function choose(changes: Record<string, string>) {
    setChosen({ ...chosen, ...changes });
    history.replaceState(null, "", `?${new URLSearchParams({ ...chosen, ...changes })}`);
  }
  return [chosen, choose] as const;
}

async function save(path: string, name: string) {
  const href = URL.createObjectURL(await (await request(path)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface Latest {
  toneout: number | null;
  imported: number | null;
}

function Reports({ timezone, latest }: { timezone: string; latest: Latest }) {
  const week = (end: number) => ({
    first: calendarDay(end - DAYS_BEFORE * 86_400, timezone),
    last: calendarDay(end, timezone),
  });
  const [{ tab: named = "", ...scope }, choose] = useChoices(week(latest.toneout ?? latest.imported ?? now()));
  const tab = Object.hasOwn(TABS, named) ? (named as Tab) : "Times";
  const query = `${new URLSearchParams(Object.entries(scope).filter(([, value]) => value))}`;
  const { value: report, error, busy } = useLoaded(query, (signal) => get<Report>(`/api/report?${query}`, {}, signal));
  const [failure, setFailure] = useState("");
  function download(form: string, table = "") {
    setFailure("");
    const name = `${[table || "report", scope.first, scope.last].filter(Boolean).join("_")}.${form}`;
    save(`/api/report.${form}?${query}&table=${table}`, name).catch((thrown: Error) => setFailure(thrown.message));
  }
  const changed = (event: Event) => {
    const { name, value } = event.currentTarget as HTMLInputElement;
    // A year is typed a digit at a time: 0002, 0020, 0202, 2025.
    if (!value.startsWith("0")) choose({ [name]: value });
  };
  const { imported } = latest;
  return (
    <main aria-busy={busy}>
      <div class="row wrap choices">
        <input type="date" name="first" aria-label="From" value={scope.first} onChange={changed} />
        through
        <input type="date" name="last" aria-label="Through" value={scope.last} onChange={changed} />
        {Object.entries(CHOICES).map(([name, options]) => (
          <select key={name} name={name} aria-label={name} value={scope[name] ?? ""} onChange={changed}>
            {Object.entries(options)
              .sort()
              .map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
          </select>
        ))}
        {imported !== null && latest.toneout !== null && (
          <button type="button" class="quiet" onClick={() => choose({ ...week(imported), source: "imported" })}>
            Last imported days
          </button>
        )}
        <span class="spacer" />
        <button type="button" onClick={() => download("xlsx")}>
          <Download /> Workbook
        </button>
      </div>
      {(error || failure) && <Banner tone="warn">{error || failure}</Banner>}
      <p role="status">
        {busy
          ? "Working…"
          : report && (
              <>
                <b>{report.title}.</b> <span class="muted">{report.summary}</span>
              </>
            )}
      </p>
      <Tabs tabs={Object.keys(TABS)} current={tab} onChange={(next) => choose({ tab: next })} />
      {report?.tables
        .filter((table) => TABS[tab].includes(table.id))
        .map((table) => (
          <Section key={table.id} table={table} timezone={timezone} onSave={() => download("csv", table.id)} />
        ))}
    </main>
  );
}

function Start({ timezone }: { timezone: string }) {
  const { value, error } = useLoaded(0, (signal) => get<Latest>("/api/report/latest", {}, signal));
  return value ? <Reports timezone={timezone} latest={value} /> : <Empty>{error || "Loading…"}</Empty>;
}

connect();
render(
  <Frame class="reports">{(center) => <Start timezone={center.timezone} />}</Frame>,
  document.getElementById("app") as HTMLElement,
);
