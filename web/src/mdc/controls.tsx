import { Siren } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Status } from "../lib/types";
import { openSheet } from "./cab";
import { press } from "./outbox";

export function sendAndClose(label: string, line: string, status?: Status): void {
  openSheet(null);
  press(label, line, status);
}

export function EmergencyButton() {
  return (
    <button type="button" class="alarm emergency" aria-label="Emergency" onClick={() => openSheet("emergency")}>
      <Siren /> <span>Emergency</span>
    </button>
  );
}

/** A large button that closes its sheet. */
export function Choice({ onClick, children }: { onClick: () => void; children: ComponentChildren }) {
  const choose = () => {
    openSheet(null);
    onClick();
  };
  return (
    <button type="button" onClick={choose}>
      {children}
    </button>
  );
}

interface OneLineProps {
  label: string;
  action: string;
  required?: boolean;
  onSubmit: (text: string) => void;
}

export function OneLine({ label, action, required, onSubmit }: OneLineProps) {
  const [text, setText] = useState("");
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    onSubmit(text.trim());
  };
  return (
    <form onSubmit={submit}>
      <label class="field">
        <span>{label}</span>
        <input
          value={text}
          maxLength={500}
          required={required}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class="primary">
        {action}
      </button>
    </form>
  );
}

interface OneOfProps {
  label: string;
  /** The words of the command, and what the button says. */
  options: Record<string, string>;
  value: string;
  onChange: (value: string) => void;
}

export function OneOf({ label, options, value, onChange }: OneOfProps) {
  return (
    <fieldset class="one-of" aria-label={label}>
      {Object.entries(options).map(([option, words]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {words}
        </button>
      ))}
    </fieldset>
  );
}
