/** Bars made of plain elements, so that they print and follow the theme. Over the target is striped as well as colored. */

import { useState } from "preact/hooks";
import { type Cell, isFigure, isOver, shown, type Table } from "./report";

/** More columns than this do not fit a small screen. */
const MANY = 80;

const size = (cell: Cell | undefined) => (typeof cell === "number" ? cell : 0);
const percent = (part: number, whole: number) => `${(100 * part) / (whole || 1)}%`;

interface BarsProps {
  table: Table;
  label: (row: Cell[]) => string;
  /** The places of the columns that hold each bar's length and target. */
  value: number;
  target?: number;
}

/** A bar across for each row. */
export function Bars({ table, label, value, target = -1 }: BarsProps) {
  const kind = table.columns[value]?.kind ?? "count";
  const rows = table.rows.filter((row) => row[value] !== null);
  const most = kind === "percent" ? 100 : Math.max(...rows.flatMap((row) => [size(row[value]), size(row[target])]));
  return (
    <figure class="bars" aria-label={`Chart of ${table.title}`}>
      {rows.map((row) => (
        <div key={label(row)}>
          <span>{label(row)}</span>
          <span class="track">
            <span
              class="bar"
              data-over={isOver(row[value], row[target]) || (kind === "percent" && size(row[value]) < 100)}
              data-untargeted={target >= 0 && row[target] === null}
              style={{ width: percent(size(row[value]), most) }}
            />
            {row[target] != null && <span class="target" style={{ left: percent(size(row[target]), most) }} />}
          </span>
          <b>{shown(row[value], kind)}</b>
        </div>
      ))}
      {target >= 0 && (
        <figcaption class="muted">
          {table.columns[value]?.name}. The upright line is the target; striped is over it, and gray has none.
        </figcaption>
      )}
    </figure>
  );
}

/** A column for each row, of whichever figure is chosen. */
export function Columns({ table, first }: { table: Table; first: string }) {
  const [chosen, choose] = useState(first);
  const place = table.columns.findIndex((column) => column.name === chosen);
  const { kind = "count", target = null } = table.columns[place] ?? {};
  const most = Math.max(size(target), ...table.rows.map((row) => size(row[place])));
  const crowded = table.rows.length > 26;
  return (
    <figure class="columns" aria-label={`Chart of ${table.title}`} data-crowded={crowded}>
      <figcaption class="row wrap">
        {table.columns.filter(isFigure).map(({ name }) => (
          <button
            key={name}
            type="button"
            class={`small ${name === chosen ? "primary" : ""}`}
            aria-pressed={name === chosen}
            onClick={() => choose(name)}
          >
            {name}
          </button>
        ))}
        <span class="spacer" />
        <span class="muted">
          {table.rows.length > MANY && `${table.rows.length} in all: scroll sideways. `}
          Highest {shown(Math.max(...table.rows.map((row) => size(row[place]))), kind)}
          {target !== null && `. The line is the target, ${shown(target, kind)}`}
        </span>
      </figcaption>
      <div class="plot">
        {table.rows.map((row) => (
          <div key={row[0]} title={`${row[0]}: ${shown(row[place], kind) || "none"}`}>
            <span class="track">
              <span
                class="bar"
                data-over={isOver(row[place], target)}
                style={{ height: percent(size(row[place]), most) }}
              >
                {!crowded && <small>{shown(row[place], kind)}</small>}
              </span>
              {target !== null && <span class="target" style={{ bottom: percent(target, most) }} />}
            </span>
            <small class="name">{row[0]}</small>
          </div>
        ))}
      </div>
    </figure>
  );
}
