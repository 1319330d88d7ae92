import { Pencil, TriangleAlert } from "lucide-preact";
import { Fragment } from "preact";
import type { Row, Table } from "./tables";

interface Props {
  table: Table;
  rows: Row[];
  /** Absent where the table is read-only. */
  onEdit: ((row: Row) => void) | undefined;
}

export function Rows({ table, rows, onEdit }: Props) {
  return (
    <table class="rows">
      <thead>
        <tr>
          {table.fields.map((field) => (
            <th key={field.key}>{field.label}</th>
          ))}
          <th aria-label="Edit" />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <Fragment key={row.row}>
            <tr class={row.problems.length ? "doubtful" : ""} onDblClick={() => onEdit?.(row)}>
              {table.fields.map((field) => (
                <td key={field.key}>{row.values[field.key]}</td>
              ))}
              <td class="action">
                {onEdit && (
                  <button
                    type="button"
                    class="quiet small"
                    aria-label={`Edit ${Object.values(row.values).find(Boolean)}`}
                    onClick={() => onEdit(row)}
                  >
                    <Pencil /> Edit
                  </button>
                )}
              </td>
            </tr>
            {row.problems.length > 0 && (
              <tr>
                <td class="warn problem" colSpan={table.fields.length + 1}>
                  <TriangleAlert /> {row.problems.join(" · ")}
                </td>
              </tr>
            )}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
