import { useEffect, useState } from "preact/hooks";
import { suggest } from "../lib/api";
import type { Field } from "./tables";

interface Props {
  field: Field;
  value: string;
  choices: string[];
  onChange: (value: string) => void;
}

const YES = /^(y|yes|true|t|1|1\.0|x|on|✓|✔)$/i;

function useAddresses(text: string): string[] {
  const [found, setFound] = useState<string[]>([]);
  useEffect(() => {
    if (!text) return;
    const abort = new AbortController();
    suggest(text, abort.signal).then(setFound, () => {});
    return () => abort.abort();
  }, [text]);
  return found;
}

function Control({ field, value, choices, onChange }: Props) {
  const addresses = useAddresses(field.input === "address" ? value : "");
  const id = `field-${field.key}`;
  const common = {
    id,
    value,
    required: field.required,
    "aria-describedby": field.hint && `${id}-hint`,
    onInput: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value),
  };
  if (field.input === "long") return <textarea {...common} rows={3} maxLength={1000} />;
  if (field.input === "yes") {
    return (
      <select {...common} value={YES.test(value) ? "yes" : "no"}>
        <option>yes</option>
        <option>no</option>
      </select>
    );
  }
  if (field.input === "pick") {
    // What the file has stays on offer, however it is written, so that opening a row never changes it.
    return (
      <select {...common}>
        {[...new Set(["", ...choices, value])].map((choice) => (
          <option key={choice} value={choice}>
            {choice || field.empty}
          </option>
        ))}
      </select>
    );
  }
  return (
    <>
      <input {...common} list={`${id}-choices`} autocomplete="off" maxLength={1000} />
      <datalist id={`${id}-choices`}>
        {[...choices, ...addresses].map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
    </>
  );
}

export function FieldInput(props: Props) {
  const { key, label, hint, wide } = props.field;
  return (
    <div class={wide ? "entry wide" : "entry"}>
      <label for={`field-${key}`}>{label}</label>
      <Control {...props} />
      {hint && <small id={`field-${key}-hint`}>{hint}</small>}
    </div>
  );
}
