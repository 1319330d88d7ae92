/** Giving commands. Nothing is shown as done until the server says that it is durable. */
import { computed, signal } from "@preact/signals";
import { newKey, send } from "../lib/api";
import { now } from "../lib/live";
import type { Answer } from "../lib/types";
import { remembered } from "../ui";
import { center, closeDialog, select } from "./state";

export interface Outgoing {
  line: string;
  key: string;
  /** When it was first given. */
  at: number;
  /** Its real time, for an entry from paper. */
  made?: number | undefined;
  /** Why it was not confirmed; empty while it is on its way. */
  error: string;
}

export interface Notice {
  tone: "done" | "refused" | "unsure" | "note";
  line: string;
  text: string;
}

const HISTORY = 200;

// These hold patients' details, so they last as long as the tab and no longer.
export const draft = remembered("draft", "", "tab");
export const history = remembered<string[]>("history", [], "tab");
export const outbox = remembered<Outgoing[]>("outbox", [], "tab");
outbox.value = outbox.value.map((each) => ({
  ...each,
  error: each.error || "The page was reloaded before the answer.",
}));

export const unconfirmed = computed(() => outbox.value.filter((each) => each.error));
export const notice = signal<Notice | null>(null);

export function tell(text: string): void {
  notice.value = { tone: "note", line: "", text };
}

export function remember(line: string): void {
  if (line.trim()) history.value = [...history.value.filter((each) => each !== line), line].slice(-HISTORY);
}

export function focusCommandLine(): void {
  document.getElementById("command")?.focus();
}

/** Start a line for the dispatcher to finish. Whatever was being typed goes into the history. */
export function compose(line: string): void {
  remember(draft.value);
  draft.value = line;
  notice.value = null;
  closeDialog();
  setTimeout(focusCommandLine); // after a closing dialog has given the focus back
}

/** The line with its first word's alias written out. */
export function expanded(line: string): string {
  const aliases = Object.entries(center.value?.aliases ?? {});
  return line.trimStart().replace(/^[^\s;]+/, (word) => {
    return aliases.find(([alias]) => alias.toLowerCase() === word.toLowerCase())?.[1] ?? word;
  });
}

export const verbOf = (line: string) => expanded(line).toLowerCase().split(/[\s;]/)[0] ?? "";

export function discard({ key }: Outgoing): void {
  outbox.value = outbox.value.filter((each) => each.key !== key);
}

let previous: Promise<unknown> = Promise.resolve();
const onTheWay = new Map<string, Promise<Answer>>();

async function deliver(outgoing: Outgoing, after: Promise<unknown>): Promise<Answer> {
  const { line, key, made } = outgoing;
  outbox.value = [...outbox.value.filter((each) => each.key !== key), outgoing];
  await after; // commands arrive in the order in which they were given
  const answer = await send(line, made === undefined ? { key } : { key, made, paper: true });
  const text = answer.error ?? "";
  onTheWay.delete(key);
  if (answer.unsure) outbox.value = outbox.value.map((each) => (each.key === key ? { ...each, error: text } : each));
  else discard(outgoing);
  notice.value = { tone: answer.ok ? "done" : answer.unsure ? "unsure" : "refused", line, text };
  if (answer.ok && ["new", "field", "reopen"].includes(verbOf(line))) select(answer.incident);
  return answer;
}

/** Resolves when every command given so far has had its answer. */
export const answered = () => previous;

/** Send it, or send it again: its key makes sure that it is done only once. */
export function resend(outgoing: Outgoing): Promise<Answer> {
  const answer = onTheWay.get(outgoing.key) ?? deliver({ ...outgoing, error: "" }, previous);
  onTheWay.set(outgoing.key, answer);
  previous = answer;
  return answer;
}

/** Give a command. The same line again before it is confirmed (a double click, or a retry) is the same command. */
export function run(line: string, made?: number): Promise<Answer> {
  const same = outbox.value.find((each) => each.line === line && each.made === made);
  return resend(same ?? { line, key: newKey(), at: now(), made, error: "" });
}
