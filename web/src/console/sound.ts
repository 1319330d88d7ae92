import { effect, signal } from "@preact/signals";
import { subscribe } from "../lib/live";
import { Player } from "../radio/player";
import { remembered } from "../ui";

export const player = new Player();
export const blocked = signal(false);
export const soundError = signal("");

/** For a console beside a real radio, which would otherwise say everything twice. */
export const muted = remembered<string[]>("muted", []);

player.subscribe((state) => {
  [blocked.value, soundError.value] = [state.blocked, state.error];
});
subscribe(({ board }) => player.follow([...Object.values(board.air), ...Object.values(board.finished)]));

effect(() => {
  const channels = muted.value;
  for (const channel of channels) player.mute(channel, true);
  return () => {
    for (const channel of channels) player.mute(channel, false);
  };
});
