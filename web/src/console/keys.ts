import { focusCommandLine } from "./commands";
import { actOnPrompt } from "./Prompts";
import { confirmHeard } from "./Radio";
import { sendByKey } from "./Recommendation";
import { nextLayout, openDialog, picking, selectNext } from "./state";

export const KEYS = [
  ["Enter", "Give the command. A call's number or a unit alone shows it."],
  ["Tab", "Complete a command, unit, nature or street"],
  ["↑ ↓", "Recall earlier lines, or choose a suggestion"],
  ["Esc", "Close the list, then clear the line"],
  ["PgUp PgDn", "The previous or next call (also Alt+↑ ↓)"],
  ["Shift+PgDn", "Scroll the call (and Shift+PgUp)"],
  ["F2", "The call form"],
  ["F9", "Send the recommended units, or close a cleared call (also Ctrl+Enter)"],
  ["F4", "Act on the first prompt, or acknowledge an emergency"],
  ["Alt+1…9", "Act on that prompt"],
  ["F8", "Confirm what was heard on the radio"],
  ["F3", "Tall lists, a large map, or both"],
  ["F1", "This help"],
] as const;

function scrollCall(pages: number): void {
  const body = document.querySelector(".detail > .body");
  body?.scrollBy(0, pages * 0.8 * body.clientHeight);
}

const ACTIONS: Record<string, (event: KeyboardEvent) => void> = {
  F1: () => openDialog("help"),
  F2: () => openDialog("call"),
  F4: () => actOnPrompt(0),
  F3: nextLayout,
  F8: confirmHeard,
  F9: sendByKey,
  "Ctrl+Enter": sendByKey,
  PageUp: ({ shiftKey }) => (shiftKey ? scrollCall : selectNext)(-1),
  PageDown: ({ shiftKey }) => (shiftKey ? scrollCall : selectNext)(1),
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
    if (!event.repeat) action(event); // a key held down must not work through the prompts
  } else if (key === "Escape") {
    picking.value = null;
    focusCommandLine();
  } else if (/^\S$/.test(event.key) && !control && !event.altKey && !(event.target as Element).matches("input")) {
    focusCommandLine(); // typing goes to the command line, wherever the focus was left
  }
}

/** So that Enter never presses a button again. On a touch screen it would raise the keyboard. */
export function backToTheLine(): void {
  if (!document.querySelector("dialog[open]") && matchMedia("(hover: hover)").matches) focusCommandLine();
}

export function onClick(event: MouseEvent): void {
  const button = (event.composedPath() as Element[]).some((element) => element.tagName === "BUTTON");
  if (event.detail && button) backToTheLine();
}
