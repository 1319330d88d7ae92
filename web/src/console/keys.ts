import { focusCommandLine } from "./commands";
import { actOnPrompt } from "./Prompts";
import { confirmHeard } from "./Radio";
import { sendSelected } from "./Recommendation";
import { openDialog, picking, selectNext } from "./state";

export const KEYS = [
  ["Enter", "Give the command. A number alone shows that call."],
  ["Tab", "Complete a command, unit, nature or street"],
  ["↑ ↓", "Recall earlier lines, or choose a suggestion"],
  ["Esc", "Close the list, then clear the line"],
  ["PgUp PgDn", "The previous or next call (also Alt+↑ ↓)"],
  ["F2", "The call form"],
  ["F9", "Send the recommended units (also Ctrl+Enter)"],
  ["F4", "Act on the first prompt, or acknowledge an emergency"],
  ["Alt+1…9", "Act on that prompt"],
  ["F8", "Confirm what was heard on the radio"],
  ["F1", "This help"],
] as const;

const ACTIONS: Record<string, () => void> = {
  F1: () => openDialog("help"),
  F2: () => openDialog("call"),
  F4: () => actOnPrompt(0),
  F8: confirmHeard,
  F9: sendSelected,
  "Ctrl+Enter": sendSelected,
  PageUp: () => selectNext(-1),
  PageDown: () => selectNext(1),
  "Alt+ArrowUp": () => selectNext(-1),
  "Alt+ArrowDown": () => selectNext(1),
  ...Object.fromEntries(Array.from({ length: 9 }, (_, place) => [`Alt+Digit${place + 1}`, () => actOnPrompt(place)])),
};

export function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented) return;
  const key = event.code.startsWith("Digit") ? event.code : event.key;
  const control = event.ctrlKey || event.metaKey;
  const action = ACTIONS[`${control ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${key}`];
  if (document.querySelector("dialog[open]")) {
    if (action && /^F\d$/.test(key)) event.preventDefault();
  } else if (action) {
    event.preventDefault();
    if (!event.repeat) action(); // a key held down must not work through the prompts
  } else if (key === "Escape") {
    picking.value = null;
    focusCommandLine();
  } else if (/^\S$/.test(event.key) && !control && !event.altKey && !(event.target as Element).matches("input")) {
    focusCommandLine(); // typing goes to the command line, wherever the focus was left
  }
}

/** After a mouse click the focus goes back to the command line, so that Enter never presses that button again. */
export function onClick(event: MouseEvent): void {
  const button = (event.composedPath() as Element[]).some((element) => element.tagName === "BUTTON");
  if (event.detail && button && !document.querySelector("dialog[open]") && matchMedia("(hover: hover)").matches)
    focusCommandLine();
}
