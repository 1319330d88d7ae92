/** The radio's browser output. One speaker carries one voice at a time, so channels take turns, most urgent first. */

import { ApiError, request } from "../lib/api";
import { now } from "../lib/live";
import type { Transmission } from "../lib/types";
import { playStream, RATE } from "./sound";

export interface PlayerState {
  /** The browser will play nothing until somebody clicks or types in the page. */
  blocked: boolean;
  /** The id of the transmission that is being heard live. */
  playing: number | null;
  /** The name of the recording that is being replayed. */
  replaying: string | null;
  /** Why the last sound could not be played; empty once one has been. */
  error: string;
  muted: readonly string[];
}

interface Turn {
  stop: AbortController;
  live?: Transmission;
}

const EMERGENCY = 0;
/** Seconds after which what has not been played is left to the radio log. */
const TOO_LATE = 60;
/** A context that is allowed to play still takes a moment to start. */
const START_MS = 400;
const WITHDRAWN = ["queued", "deferred", "held", "dropped"];

const airing = (transmission: Transmission) => `${transmission.id}@${transmission.began}`;

export class Player {
  state: PlayerState = { blocked: false, playing: null, replaying: null, error: "", muted: [] };
  private readonly context = new AudioContext({ sampleRate: RATE });
  private readonly listeners = new Set<(state: PlayerState) => void>();
  private readonly made = performance.now();
  private readonly seen = new Set<string>();
  private waiting: Transmission[] = [];
  private turn: Turn | null = null;

  constructor() {
    const check = () => {
      this.set({ blocked: this.context.state !== "running" });
      this.advance();
    };
    this.context.addEventListener("statechange", check);
    setTimeout(check, START_MS);
    for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, () => this.unlock(), true);
    this.unlock();
  }

  /** The listener is called now and on every change. Returns the way to stop listening. */
  subscribe(listener: (state: PlayerState) => void): () => void {
    this.listeners.add(listener);
    listener(this.state);
    return () => this.listeners.delete(listener);
  }

  /** Works from a click or a key press, and any of those in the page calls it. */
  unlock(): void {
    if (this.context.state !== "running") this.context.resume().catch(() => {});
  }

  /** Give it the board's transmissions, waiting and finished, whenever they change. */
  follow(transmissions: Iterable<Transmission>): void {
    for (const transmission of transmissions) {
      if (WITHDRAWN.includes(transmission.state)) this.withdraw((each) => each.id === transmission.id);
      else if (this.isNew(transmission)) this.admit(transmission);
    }
    for (const key of this.seen) if (this.seen.size > 500) this.seen.delete(key);
    this.advance();
  }

  /** Emergency traffic is heard on a muted channel too. */
  mute(channel: string, muted: boolean): void {
    this.set({ muted: [...this.state.muted.filter((each) => each !== channel), ...(muted ? [channel] : [])] });
    this.withdraw((each) => this.silenced(each));
  }

  /** A recording by name, or for a station a transmission on its board. Anything new on the air interrupts it. */
  replay(what: string | Transmission): Promise<void> {
    if (typeof what === "string") return this.play(`/api/radio/recordings/${encodeURIComponent(what)}`, {}, what);
    return this.play(`/api/radio/transmissions/${what.id}`, {}, what.audio);
  }

  /** Play any of the server's sounds, as `replay` does. */
  play(path: string, init: RequestInit, name: string): Promise<void> {
    this.unlock();
    return this.take({ stop: new AbortController() }, path, init, name);
  }

  /** Stop what is playing in this page. The air is not affected. */
  stop(): void {
    this.turn?.stop.abort();
  }

  /** One that was aired while this screen was out of touch is played late; one from before it opened is not. */
  private isNew(transmission: Transmission): boolean {
    const { state, began } = transmission;
    if (began === null || this.seen.has(airing(transmission))) return false;
    this.seen.add(airing(transmission));
    return state === "on-air" || (state === "aired" && now() - began < (performance.now() - this.made) / 1000);
  }

  private admit(transmission: Transmission): void {
    const same = (other?: Transmission) => other?.text === transmission.text && other.channel !== transmission.channel;
    if (this.silenced(transmission) || [this.turn?.live, ...this.waiting].some(same)) return;
    this.waiting.push(transmission);
    const current = this.turn?.live;
    if (current && (transmission.urgency !== EMERGENCY || current.urgency === EMERGENCY)) return;
    if (current) this.waiting.unshift(current);
    this.stop();
  }

  private silenced(transmission: Transmission): boolean {
    return transmission.urgency !== EMERGENCY && this.state.muted.includes(transmission.channel);
  }

  private withdraw(matches: (transmission: Transmission) => boolean): void {
    this.waiting = this.waiting.filter((each) => !matches(each));
    if (this.turn?.live && matches(this.turn.live)) this.stop();
  }

  private advance(): void {
    this.waiting = this.waiting.filter((each) => now() - (each.began ?? 0) < TOO_LATE);
    if (this.turn || this.context.state !== "running") return;
    const live = this.waiting.sort((a, b) => a.urgency - b.urgency).shift();
    if (live)
      this.take({ stop: new AbortController(), live }, `/api/radio/transmissions/${live.id}?live=true`, {}, null);
  }

  private async take(turn: Turn, path: string, init: RequestInit, replaying: string | null): Promise<void> {
    this.stop();
    this.turn = turn;
    const { signal } = turn.stop;
    try {
      const response = await request(path, { ...init, signal });
      if (response.status !== 204) this.set({ playing: turn.live?.id ?? null, replaying, error: "" });
      await playStream(this.context, response, signal);
    } catch (error) {
      if (!signal.aborted) this.set({ error: error instanceof ApiError ? error.message : "The sound was cut off." });
    }
    if (this.turn !== turn) return;
    this.turn = null;
    this.set({ playing: null, replaying: null });
    this.advance();
  }

  private set(change: Partial<PlayerState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener(this.state);
  }
}
