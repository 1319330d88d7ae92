import { useState } from "preact/hooks";
import { Dialog } from "../ui";
import { FieldInput } from "./FieldInput";
import { messageOf, type Row, type Table, type Values } from "./tables";

interface Props {
  table: Table;
  /** Null for a new one. */
  row: Row | null;
  choices: Record<string, string[]>;
  /** Null removes the row. Rejects with the server's reason. */
  onSave: (values: Values | null) => Promise<void>;
  onClose: () => void;
}

export function RowDialog({ table, row, choices, onSave, onClose }: Props) {
  const [values, setValues] = useState(row?.values ?? table.fresh);
  const [error, setError] = useState("");
  const [busy, setBusy] = useState(false);
  const [removing, setRemoving] = useState(false);

  const save = async (saved: Values | null) => {
    setBusy(true);
    await onSave(saved).catch((thrown) => setError(messageOf(thrown)));
    setBusy(false);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    if (!busy) save(values);
  };

  return (
    <Dialog title={`${row ? "Edit" : "Add"} ${table.noun}`} onClose={onClose}>
      <form class="row-form" onSubmit={submit}>
        {table.fields.map((field) => (
          <FieldInput
            key={field.key}
            field={field}
            value={values[field.key] ?? ""}
            choices={field.options ?? choices[field.key] ?? []}
            onChange={(value) => setValues((known) => ({ ...known, [field.key]: value }))}
          />
        ))}
        {error && (
          <p class="wide danger reason" role="alert">
            <strong>Not saved.</strong> {error}
          </p>
        )}
        <div class="wide row">
          {row && (
            <button
              type="button"
              class={removing ? "alarm" : ""}
              disabled={busy}
              onClick={() => (removing ? save(null) : setRemoving(true))}
            >
              {removing ? `Yes, remove this ${table.noun}` : "Remove"}
            </button>
          )}
          <span class="spacer" />
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={busy}>
            Save
          </button>
        </div>
      </form>
    </Dialog>
  );
}
