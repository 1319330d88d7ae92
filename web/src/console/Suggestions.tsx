import { useState } from "preact/hooks";
import type { Option } from "./options";

/**
 * A list under an input. The arrows mark an option, and on the command line Tab takes the first one.
 * Enter takes an option only once it is marked, so what was typed is never silently replaced.
 */
export function useSuggestions(
  id: string,
  typed: string,
  options: Option[],
  take: (option: Option) => void,
  key: "Tab" | "Enter" = "Tab",
) {
  const [mark, setMark] = useState({ typed, word: "" });
  const marked = mark.typed === typed ? options.findIndex(({ word }) => word === mark.word) : -1;

  /** Whether the key was for the list. */
  function onKey(event: KeyboardEvent): boolean {
    const [first] = options;
    if (!first || event.altKey || event.ctrlKey || event.shiftKey) return false;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      const next = event.key === "ArrowDown" ? (marked + 1) % options.length : Math.max(marked, 0) - 1;
      setMark({ typed, word: options.at(next)?.word ?? "" });
    } else if (marked >= 0 ? ["Tab", "Enter"].includes(event.key) : event.key === "Tab" && key === "Tab")
      take(options[marked] ?? first);
    else return false;
    event.preventDefault();
    return true;
  }

  const list = options.length > 0 && (
    <div class="suggestions" id={id} role="listbox" aria-label="Suggestions">
      {options.map((option, index) => (
        <div
          key={option.word}
          id={`${id}-${index}`}
          role="option"
          tabIndex={-1}
          aria-selected={index === marked}
          onMouseDown={(event) => {
            event.preventDefault(); // the input keeps the focus
            take(option);
          }}
        >
          <b>{option.word}</b>
          <span class="muted clip">{option.detail}</span>
          {index === Math.max(marked, 0) && <kbd>{marked < 0 && key !== "Tab" ? "↓" : key}</kbd>}
        </div>
      ))}
    </div>
  );
  const input = {
    role: "combobox",
    autocomplete: "off",
    spellcheck: false,
    "aria-expanded": options.length > 0,
    "aria-controls": id,
    "aria-activedescendant": marked < 0 ? undefined : `${id}-${marked}`,
  } as const;
  return { onKey, list, input };
}

/** The server's street suggestions as options. There are none once the best of them has been typed in full. */
export const placeOptions = (found: string[] | null, typed: string): Option[] =>
  (found?.[0]?.toLowerCase() === typed.trim().toLowerCase() ? [] : (found ?? []))
    .slice(0, 6)
    .map((word) => ({ word, detail: "" }));
