/** Button presses wait here, through a reload too, and each is delivered once, in order, with the time it was made. */
import { signal } from "@preact/signals";
import { newKey, send } from "../lib/api";
import { live, now, onNews } from "../lib/live";
import type { Status } from "../lib/types";

export interface Press {
  key: string;
  line: string;
  label: string;
  made: number;
  /** The status that it sets, and on which call. */
  status?: Status | undefined;
  incident: number | null;
}

const RETRY_MS = 2000;
const INSTANT = 0.001;

export const waiting = signal<Press[]>([]);
export const refused = signal<{ label: string; error: string }[]>([]);
/** The last try at delivery got no answer. */
export const stuck = signal(false);

let unit = "";
let delivering = false;

const prefix = () => `toneout.press.${unit}.`;

/** One stored item for each press, so that two tabs cannot write over each other's. */
function stored(): Press[] {
  try {
    const names = Object.keys(localStorage).filter((name) => name.startsWith(prefix()));
    return names.map((name): Press => JSON.parse(localStorage[name])).sort((a, b) => a.made - b.made);
  } catch {
    return [];
  }
}

function store(key: string, press: Press | null): void {
  try {
    if (press) localStorage.setItem(prefix() + key, JSON.stringify(press));
    else localStorage.removeItem(prefix() + key);
  } catch {
    // Storage is full or switched off: the press still waits until the page is closed.
  }
}

async function deliver(): Promise<void> {
  if (delivering) return;
  delivering = true;
  for (let next = waiting.value[0]; next; next = waiting.value[0]) {
    const answer = await send(next.line, { key: next.key, made: next.made });
    stuck.value = Boolean(answer.unsure);
    if (answer.unsure) break;
    if (!answer.ok) refused.value = [...refused.value, { label: next.label, error: answer.error ?? "" }];
    store(next.key, null);
    waiting.value = waiting.value.slice(1);
  }
  delivering = false;
}

export function press(label: string, line: string, status?: Status): void {
  const state = live().board.units[unit];
  // Our idea of the server's clock is a little off, and a press cannot come before what the crew was looking at.
  const made = Math.max(now(), (state?.since ?? 0) + INSTANT, (waiting.value.at(-1)?.made ?? 0) + INSTANT);
  const pressed = { key: newKey(), line, label, made, status, incident: state?.incident ?? null };
  store(pressed.key, pressed);
  waiting.value = [...waiting.value, pressed];
  deliver();
}

export function openOutbox(id: string): () => void {
  unit = id;
  waiting.value = stored();
  deliver();
  const [timer, stop] = [setInterval(deliver, RETRY_MS), onNews(deliver)];
  return () => {
    clearInterval(timer);
    stop();
  };
}
