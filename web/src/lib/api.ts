/** Requests to whichever of the center's nodes is answering. */

import type { Answer, Call, Caller, Match, Preview, RadioLine, TimelineLine } from "./types";

export class ApiError extends Error {
  /** 0 where no node answered. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface Session {
  caller: Caller;
  nodes: string[];
  /** For other nodes, which the cookie does not reach. It is kept in memory only. */
  token: string | null;
}

let nodes = [location.origin];
let current = location.origin;
let roamingToken: string | null = null;
let seatToken: string | null = null;

export const currentNode = () => current;

/** Move on from a node that failed, unless another request already has. */
export function leaveNode(failed: string): void {
  if (failed === current) current = nodes[(nodes.indexOf(failed) + 1) % nodes.length] ?? location.origin;
}

/** Leave a node that cannot write for one that can. Resolves to whether there is one. */
export async function leaveForHealthy(ailing: string): Promise<boolean> {
  for (const node of nodes.filter((each) => each !== ailing)) {
    const health = await fetch(`${node}/health`, { signal: AbortSignal.timeout(1000) }).catch(() => null);
    if (health?.ok) {
      current = node;
      return true;
    }
  }
  return false;
}

/** In a practice center, this page acts as a unit or station whoever is signed in. */
export function takeSeat(token: string): void {
  seatToken = token;
}

const bearer = () => seatToken ?? (current === location.origin ? null : roamingToken);

/** Like `fetch`, for a path on the current node. Throws ApiError unless the answer is a success. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  const token = bearer();
  if (token) headers.set("Authorization", `Bearer ${token}`);
  const response = await fetch(current + path, { ...init, headers }).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new ApiError(0, "The server cannot be reached.");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new ApiError(response.status, body.error ?? `The server answered ${response.status}.`);
}

type Query = Record<string, string | number | boolean | null | undefined>;

export async function get<T>(path: string, query: Query = {}, signal?: AbortSignal): Promise<T> {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]]));
  return (await request(pairs.length ? `${path}?${new URLSearchParams(pairs)}` : path, { signal })).json();
}

export async function post<T>(path: string, body: unknown = {}, signal?: AbortSignal, method = "POST"): Promise<T> {
  const headers = { "Content-Type": "application/json" };
  const response = await request(path, { method, headers, body: JSON.stringify(body), signal });
  return response.status === 204 ? (undefined as T) : response.json();
}

/** A WebSocket to a path on the current node, signed in. */
export function openSocket(path: string): WebSocket {
  const token = bearer();
  return new WebSocket(current.replace(/^http/, "ws") + path, token ? ["toneout", `bearer.${token}`] : ["toneout"]);
}

export async function readSession(signal?: AbortSignal): Promise<Session> {
  const session = await get<Session>("/api/session", {}, signal);
  nodes = [...new Set([location.origin, ...session.nodes])];
  roamingToken = session.token ?? roamingToken;
  return session;
}

export function goToSignIn(): void {
  location.assign(`/signin?next=${encodeURIComponent(location.pathname + location.search)}`);
}

export async function signOut(): Promise<void> {
  await request("/api/session", { method: "DELETE" });
  goToSignIn();
}

/** `crypto.randomUUID` is missing on a plain-HTTP network. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export interface SendOptions {
  key?: string;
  /** When it really happened, if before now. */
  made?: number;
  /** Entered afterwards from paper: nothing is aired. */
  paper?: boolean;
}

const ANSWER_WAIT_MS = 4000;

/** Give a command, trying each node with one key so that it is done at most once. Never throws. */
export async function send(line: string, options: SendOptions = {}): Promise<Answer> {
  const body = { line, ...options, key: options.key ?? newKey() };
  const failure = { ok: false, incident: null, transmissions: [] };
  let error = "";
  for (let tries = nodes.length + 1; tries > 0; tries--) {
    const node = current;
    try {
      return await post<Answer>("/api/commands", body, AbortSignal.timeout(ANSWER_WAIT_MS));
    } catch (thrown) {
      const status = thrown instanceof ApiError ? thrown.status : 0;
      error = thrown instanceof ApiError ? thrown.message : "The server cannot be reached.";
      if (status === 401 || status === 429) break;
      if (status >= 400 && status < 500) return { ...failure, error };
      leaveNode(node);
    }
  }
  return { ...failure, error, unsure: true };
}

// What people type goes in a body, never in a URL, which a proxy might log.
export const preview = (line: string, signal?: AbortSignal) => post<Preview>("/api/preview", { line }, signal);
export const locate = (text: string, signal?: AbortSignal) => post<Match>("/api/locate", { text }, signal);
export const suggest = (text: string, signal?: AbortSignal) => post<string[]>("/api/suggest", { text }, signal);
export const timeline = (incident: number) => get<TimelineLine[]>(`/api/incidents/${incident}/timeline`);
/** Newest first. For older rows, pass the last row's `seq`. */
export const radioLog = (before?: number) => get<RadioLine[]>("/api/radio-log", { before });
export const openCalls = () => get<Call[]>("/api/calls");
