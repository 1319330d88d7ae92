/** A sound and a buzz for a new message. Browsers allow sound only after the page has been touched. */
let sound: AudioContext | undefined;

addEventListener("pointerup", () => {
  sound ??= new AudioContext();
  sound.resume().catch(() => {});
});

export function chime(): void {
  if (sound?.state !== "running") return;
  navigator.vibrate?.([200, 100, 200]);
  for (const [index, hertz] of [880, 1175, 1480].entries()) {
    const [tone, start] = [new OscillatorNode(sound, { frequency: hertz }), sound.currentTime + index * 0.16];
    tone.connect(new GainNode(sound, { gain: 0.3 })).connect(sound.destination);
    tone.start(start);
    tone.stop(start + 0.13);
  }
}
