import { computed, effect, signal } from "@preact/signals";
import { subscribe } from "../lib/live";
import { Player } from "../radio/player";
import { remembered } from "../ui";
import { alarm, link, trouble } from "./state";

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

let speaker: AudioContext | undefined;

/** Two falling notes, unlike any tone on the air, for a dispatcher who is looking elsewhere. */
function chime(): void {
  if (blocked.peek()) return;
  speaker ??= new AudioContext();
  const start = speaker.currentTime;
  const note = new OscillatorNode(speaker, { type: "triangle", frequency: 660 });
  const volume = new GainNode(speaker);
  note.frequency.setValueAtTime(440, start + 0.2);
  volume.gain.setValueAtTime(0.25, start).exponentialRampToValueAtTime(0.005, start + 0.6);
  note.connect(volume).connect(speaker.destination);
  note.start(start);
  note.stop(start + 0.6);
}

const BLIP_MS = 2000; // a move to another node is over by then
const ALARM_EVERY_MS = 4000;
const down = computed(() => link.value === "lost" || Boolean(trouble.value));
const alarmed = computed(() => alarm.value !== undefined);

effect(() => {
  if (!down.value) return;
  const timer = setTimeout(chime, BLIP_MS);
  return () => clearTimeout(timer);
});

effect(() => {
  if (!alarmed.value) return;
  const remind = () => player.state.playing === null && chime();
  remind();
  const timer = setInterval(remind, ALARM_EVERY_MS);
  return () => clearInterval(timer);
});
