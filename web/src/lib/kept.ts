/** The call, kept in the browser so that a reload out of coverage still shows it. */

import { type Keepsake, keepsake, live, subscribe } from "./live";

const KEY = "toneout.kept";
const REFRESH_SECONDS = 15;

export function readKept(): Keepsake | undefined {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function startKeeping(): void {
  let saved = live();
  subscribe((state) => {
    const same = state.board === saved.board && state.center === saved.center && state.messages === saved.messages;
    if (!state.caller?.unit || (same && (state.heard ?? 0) - (saved.heard ?? 0) < REFRESH_SECONDS)) return;
    saved = state;
    try {
      localStorage.setItem(KEY, JSON.stringify(keepsake()));
    } catch {
      // Storage is full or switched off: the call stays on screen until a reload.
    }
  });
}

/** It may name a patient, so it does not outlive the sign-in. */
export function forgetKept(): void {
  try {
    localStorage.removeItem(KEY);
  } catch {
    // Storage is switched off, so nothing was kept.
  }
}
