/** Playing the server's WAV while it is still arriving. */

/** The server's own rate, so that the pieces of a stream join without a click. */
export const RATE = 16_000;
const HEADER_BYTES = 44;
const START_DELAY = 0.02;

/** Resolves when the last sample has been played, or at once when `stop` fires. */
export async function playStream(context: AudioContext, response: Response, stop: AbortSignal): Promise<void> {
  const output = new GainNode(context);
  output.connect(context.destination);
  const stopped = new Promise<void>((resolve) => stop.addEventListener("abort", () => resolve(output.disconnect())));
  let ended = Promise.resolve();
  let next = 0; // the frame at which the next piece starts
  try {
    for await (const samples of decode(response)) {
      if (stop.aborted) break;
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
      buffer.getChannelData(0).set(samples);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(output);
      ended = new Promise((resolve) => source.addEventListener("ended", () => resolve()));
      next = Math.max(next, Math.ceil((context.currentTime + START_DELAY) * RATE));
      source.start(next / RATE);
      next += samples.length;
    }
  } finally {
    // What did arrive is played out even if the server went away in the middle.
    if (!stop.aborted) await Promise.race([ended, stopped]);
    output.disconnect();
  }
}

async function* decode(response: Response): AsyncGenerator<Float32Array> {
  const reader = response.body?.getReader();
  let skip = HEADER_BYTES;
  let odd = new Uint8Array(0);
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const fresh = read.value.subarray(skip);
    skip = Math.max(0, skip - read.value.length);
    const bytes = new Uint8Array(odd.length + fresh.length);
    bytes.set(odd);
    bytes.set(fresh, odd.length);
    const count = bytes.length >> 1;
    odd = bytes.slice(count * 2);
    if (count) yield Float32Array.from(new Int16Array(bytes.buffer, 0, count), (sample) => sample / 32768);
  }
}
