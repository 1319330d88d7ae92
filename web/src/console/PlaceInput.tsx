import { type Signal, useSignal } from "@preact/signals";
import { suggest } from "../lib/api";
import { useAnswer } from "./asking";
import { placeOptions, useSuggestions } from "./Suggestions";

interface Props {
  label: string;
  placeholder: string;
  text: Signal<string>;
}

/** A form's field for a location. Tab moves on, as in any form, unless a suggestion is marked. */
export function PlaceInput({ label, placeholder, text }: Props) {
  const typing = useSignal(false);
  const { answer } = useAnswer(typing.value && text.value.trim().length > 1 ? text.value : "", suggest);
  const suggestions = useSuggestions(
    "places",
    text.value,
    placeOptions(answer, text.value),
    ({ word }) => {
      [text.value, typing.value] = [word, false];
    },
    "Enter",
  );
  return (
    <label class="field place">
      <span>{label}</span>
      <input
        {...suggestions.input}
        required
        aria-label={label}
        placeholder={placeholder}
        value={text.value}
        onKeyDown={suggestions.onKey}
        onBlur={() => (typing.value = false)}
        onInput={(event) => {
          [text.value, typing.value] = [event.currentTarget.value, true];
        }}
      />
      {suggestions.list}
    </label>
  );
}
