import { type Signal, signal } from "@preact/signals";

/** A signal that survives a reload: for this browser, or for this tab only. Without storage it is a plain signal. */
export function remembered<T>(name: string, initial: T, scope: "browser" | "tab" = "browser"): Signal<T> {
  const key = `toneout.${name}`;
  const storage = () => (scope === "tab" ? sessionStorage : localStorage);
  const value = signal(initial);
  try {
    const stored = storage().getItem(key);
    if (stored !== null) value.value = JSON.parse(stored);
  } catch {
    // Storage is switched off, or holds something else: start afresh.
  }
  value.subscribe((current) => {
    try {
      storage().setItem(key, JSON.stringify(current));
    } catch {
      // Storage is full or switched off: the value lasts until the page is closed.
    }
  });
  return value;
}
