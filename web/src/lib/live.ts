/** The live board: it resumes from its last number after a break, on whichever node answers. */

import { ApiError, currentNode, get, goToSignIn, leaveForHealthy, leaveNode, openSocket, readSession } from "./api";
import type { Board, Caller, Center, Fix, MdcMessage, Presence, RadioLine, TimelineLine } from "./types";

/** Replaced, never changed; parts that did not change stay the same objects. */
export interface Live {
  /** `lost`: what is shown may be out of date. */
  link: "connecting" | "live" | "lost";
  /** When the server was last heard, by its clock. */
  heard: number | null;
  /** Why commands cannot be written now. */
  trouble: string | null;
  /** Why the server turns this screen away, where it has said. */
  refusal: string | null;
  seq: number;
  caller: Caller | null;
  center: Center | null;
  board: Board;
  positions: Record<string, Fix>;
  presence: Presence;
  /** A unit's messages, oldest first. */
  messages: MdcMessage[];
}

/** What has just happened. After `caught-up` anything may have been missed, so fetch it again. */
export type News = { type: "caught-up" } | { type: "lines"; lines: TimelineLine[]; radio: RadioLine[] };

const TABLES = ["units", "incidents", "closed", "prompts", "air", "finished", "closures"] as const;
const EMPTY: Board = {
  units: {},
  incidents: {},
  closed: {},
  prompts: {},
  air: {},
  finished: {},
  closures: {},
  level: null,
  high_activity: false,
};
const SILENCE_MS = 4000;
const RENEW_MS = 3_600_000;
const CLOCK_READINGS = 16;
const SIGNED_OUT = 4401;

interface Message {
  type: "board" | "change" | "pulse";
  now: number;
  seq?: number;
  board?: Partial<Board>;
  trouble?: string | null;
  /** Changes with the node, its run and its center; numbers resume only within one. */
  epoch?: string;
  positions?: Record<string, Fix>;
  presence?: Presence;
  messages?: MdcMessage[];
  lines?: TimelineLine[];
  radio?: RadioLine[];
}

let state: Live = {
  link: "connecting",
  heard: null,
  trouble: null,
  refusal: null,
  seq: 0,
  caller: null,
  center: null,
  board: EMPTY,
  positions: {},
  presence: { units: [], stations: [] },
  messages: [],
};
let clockOffset = 0;
let clockReadings: number[] = [];
let epoch = "";
let centerEpoch = "";
let started = false;
const listeners = new Set<(live: Live) => void>();
const newsListeners = new Set<(news: News) => void>();

export const live = () => state;

/** The server's time in seconds. Use it for every running timer: this machine's clock may be wrong. */
export const now = () => Date.now() / 1000 + clockOffset;

/** A message can be late but never early, so the latest-seeming of the last few is nearest the server's time. */
function setClock(sent: number): void {
  const running = performance.now() / 1000;
  clockReadings = [...clockReadings.slice(1 - CLOCK_READINGS), sent - running];
  clockOffset = Math.max(...clockReadings) + running - Date.now() / 1000;
}

export function subscribe(listener: (live: Live) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function onNews(listener: (news: News) => void): () => void {
  newsListeners.add(listener);
  return () => newsListeners.delete(listener);
}

function update(changes: Partial<Live>): void {
  state = { ...state, ...changes };
  for (const listener of listeners) listener(state);
}

function tell(news: News): void {
  for (const listener of newsListeners) listener(news);
}

function patched(board: Board, changes: Partial<Board>): Board {
  const next = { ...board, ...changes };
  for (const name of TABLES) {
    if (!changes[name]) continue;
    const rows = Object.entries({ ...board[name], ...changes[name] }).filter(([, row]) => row !== null);
    next[name] = Object.fromEntries(rows) as never;
  }
  return next;
}

function take(message: Message): void {
  const changes: Partial<Live> = { link: "live", heard: message.now, refusal: null };
  const whole = message.type === "board";
  if (message.seq !== undefined) changes.seq = message.seq;
  if (message.board) changes.board = patched(whole ? EMPTY : state.board, message.board);
  if (message.trouble !== undefined) changes.trouble = message.trouble;
  if (message.positions) changes.positions = { ...(whole ? {} : state.positions), ...message.positions };
  if (message.presence) changes.presence = message.presence;
  if (message.messages) changes.messages = message.messages;
  update(changes);
  if (message.lines?.length || message.radio?.length)
    tell({ type: "lines", lines: message.lines ?? [], radio: message.radio ?? [] });
}

async function readCenter(of: string): Promise<void> {
  update({ center: await get<Center>("/api/center", {}, AbortSignal.timeout(4 * SILENCE_MS)) });
  centerEpoch = of;
}

/** Follow one node until it fails. Resolves to whether it was ever heard. */
function follow(): Promise<boolean> {
  const node = currentNode();
  const socket = openSocket(epoch ? `/api/live?after=${state.seq}&epoch=${epoch}` : "/api/live");
  return new Promise((resolve) => {
    let heard = false;
    let watchdog = setTimeout(end, 2 * SILENCE_MS);
    function end() {
      clearTimeout(watchdog);
      removeEventListener("offline", end);
      socket.onmessage = socket.onclose = null;
      socket.close();
      resolve(heard);
    }
    addEventListener("offline", end);
    socket.onclose = (event) => {
      if (event.code === SIGNED_OUT) goToSignIn();
      end();
    };
    socket.onmessage = (event) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(end, SILENCE_MS);
      const message: Message = JSON.parse(event.data);
      setClock(message.now);
      take(message);
      // A node cut off from the database still pulses, but hears of no dispatch made on the others.
      if (state.trouble) leaveForHealthy(node).then((left) => left && end());
      epoch = message.epoch ?? epoch;
      if (message.epoch && epoch !== centerEpoch) readCenter(epoch).catch(end);
      if (message.board && (state.caller?.unit || state.caller?.station)) socket.send(`{"received":${state.seq}}`);
      if (!heard) tell({ type: "caught-up" });
      heard = true;
    };
  });
}

async function keepFollowing(): Promise<void> {
  for (let failures = 0; ; failures++) {
    const node = currentNode();
    try {
      const { caller } = await readSession(AbortSignal.timeout(SILENCE_MS));
      if (JSON.stringify(caller) !== JSON.stringify(state.caller)) {
        epoch = "";
        update({ caller, board: EMPTY, messages: [], positions: {} });
      }
      if (await follow()) failures = 0;
    } catch (error) {
      if (error instanceof ApiError && error.status === 401) return goToSignIn();
      if (error instanceof ApiError && error.status) update({ refusal: error.message });
    }
    if (state.link !== "lost") update({ link: "lost" });
    leaveNode(node);
    await new Promise((wake) => setTimeout(wake, Math.min(1500, failures * 200) + Math.random() * 200));
  }
}

/** What a page keeps to show again after a reload with no network. */
export const keepsake = () => ({ state, clockOffset });
export type Keepsake = ReturnType<typeof keepsake>;

/** Start following the board, once for each page. Whoever is not signed in is sent to sign in. */
export function connect(kept?: Keepsake): void {
  if (started) return;
  started = true;
  if (kept) {
    clockOffset = kept.clockOffset;
    update({ ...kept.state, link: "connecting" });
  }
  keepFollowing();
  setInterval(() => readSession().catch(() => {}), RENEW_MS);
}
