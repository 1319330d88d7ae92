import { Download } from "lucide-preact";
import { Empty, Panel } from "../ui";
import { Bars, Columns } from "./charts";
import { Figures } from "./Figures";
import type { Table } from "./report";

function Chart({ table }: { table: Table }) {
  switch (table.id) {
    case "times":
      return <Bars table={table} label={(row) => `${row[0]}`} value={1} target={2} />;
    case "air":
      return <Bars table={table} label={(row) => `${row[0]}`} value={1} />;
    case "compliance":
      return <Bars table={table} label={(row) => `${row[0]} · ${row[1]}`} value={2} />;
    case "workload":
      return <Columns table={table} first="On calls" />;
    case "station":
    case "unit":
    case "nature":
    case "hour":
      return <Columns table={table} first="Total" />;
    default:
      return null;
  }
}

export function Section({ table, timezone, onSave }: { table: Table; timezone: string; onSave: () => void }) {
  const tools = (
    <>
      <span class="muted note">{table.note}</span>
      <span class="spacer" />
      <button type="button" class="small" onClick={onSave}>
        <Download /> CSV
      </button>
    </>
  );
  return (
    <Panel title={table.title} tools={tools}>
      {table.rows.length ? (
        <>
          <Chart table={table} />
          <Figures table={table} timezone={timezone} />
        </>
      ) : (
        <Empty>None in these days.</Empty>
      )}
      {table.more > 0 && <Empty>{table.more.toLocaleString("en-US")} more rows are in the CSV and the workbook.</Empty>}
    </Panel>
  );
}
