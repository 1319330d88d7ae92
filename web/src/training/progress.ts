/** The run as the server has it, and its voices in turn with the radio's. */
import { computed, signal } from "@preact/signals";
import { get, post } from "../lib/api";
import { now } from "../lib/live";
import type { Player } from "../radio/player";

export interface Cue {
  id: number;
  at: number;
  by: "radio" | "phone";
  who: string;
  text: string;
}

export type Verdict = "met" | "late" | "missed";

export interface Finding {
  rule: string;
  verdict: Verdict;
  title: string;
  /** Seconds into the run. */
  at: number;
  took: number | null;
  limit: number | null;
  heard: string;
  book: string;
  note: string;
  /** It was wrong at first. */
  corrected: boolean;
}

export interface Debrief {
  title: string;
  center: string;
  began: number;
  seconds: number;
  complete: boolean;
  counts: Record<Verdict, number>;
  sections: { policy: string; findings: Finding[] }[];
  left_out: string[];
}

export interface Progress {
  title: string;
  about: string;
  stage: "ready" | "going" | "over";
  began: number | null;
  voice: boolean;
  cues: Cue[];
  debrief: Debrief | null;
}

const POLL_MS = 300;
/** Seconds after which words that could not be played are left to their caption. */
const TOO_LATE = 20;

export const progress = signal<Progress | null>(null);
export const stage = computed(() => progress.value?.stage);

function take(next: Progress): void {
  if (JSON.stringify(next) !== JSON.stringify(progress.value)) progress.value = next;
}

export const order = (what: "start" | "end") => post(`/api/training/${what}`);

export const soundName = (cue: Cue) => `cue ${cue.id}`;
export const play = (player: Player, cue: Cue) => player.play(`/api/training/cues/${cue.id}`, {}, soundName(cue));

/** Each new cue is played once the speaker is free. Returns the way to stop following. */
export function follow(player: Player): () => void {
  let played: number | undefined;
  let speaking = false;
  let stopped = false;

  async function speak({ cues, voice }: Progress) {
    played = Math.min(played ?? cues.length, cues.length); // what was said before this page opened is not said again
    const cue = cues[played];
    const { playing, replaying, blocked } = player.state;
    if (!cue || speaking || playing !== null || replaying !== null) return;
    played += 1;
    if (!voice || blocked || now() - cue.at > TOO_LATE) return;
    speaking = true;
    await play(player, cue);
    speaking = false;
  }

  async function poll() {
    // The console's own banner tells of a lost server.
    await get<Progress>("/api/training").then(take, () => {});
    if (progress.value) speak(progress.value);
    if (!stopped) setTimeout(poll, stage.value === "over" ? 10 * POLL_MS : POLL_MS);
  }
  poll();
  return () => {
    stopped = true;
  };
}
