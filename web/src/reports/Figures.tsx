import { useState } from "preact/hooks";
import { type Cell, type Column, isFigure, isOver, shown, type Table } from "./report";

const collator = new Intl.Collator("en", { numeric: true });
const compare = (a: Cell | undefined, b: Cell | undefined) =>
  typeof a === "string" || typeof b === "string" ? collator.compare(`${a ?? ""}`, `${b ?? ""}`) : (b ?? -1) - (a ?? -1);

/** A table that sorts by any column, largest figures first. */
export function Figures({ table, timezone }: { table: Table; timezone: string }) {
  const [by, setBy] = useState(-1);
  const rows = by < 0 ? table.rows : table.rows.toSorted((a, b) => compare(a[by], b[by]));
  return (
    <table aria-label={table.title}>
      <thead>
        <tr>
          {table.columns.map((column, place) => (
            <th
              key={column.name}
              class={isFigure(column) ? "figure" : ""}
              aria-sort={place !== by ? undefined : column.kind === "text" ? "ascending" : "descending"}
            >
              <button type="button" onClick={() => setBy(place === by ? -1 : place)}>
                {column.name}
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row}>
            {table.columns.map((column, place) => (
              <Value key={column.name} cell={row[place]} column={column} timezone={timezone} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Value({ cell, column, timezone }: { cell: Cell | undefined; column: Column; timezone: string }) {
  if (column.kind === "moment") return <td>{cell && <a href={String(cell)}>Open</a>}</td>;
  const over = isOver(cell, column.target);
  return (
    <td
      class={`${isFigure(column) ? "figure" : column.kind} ${over ? "over" : ""}`}
      title={over ? "Over the target" : undefined}
    >
      {shown(cell, column.kind, timezone)}
    </td>
  );
}
