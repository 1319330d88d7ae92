/** Sends the device's position. One that could not be sent is dropped: only the latest matters. */
import { signal } from "@preact/signals";
import { post } from "../lib/api";
import { now } from "../lib/live";
import type { Fix } from "../lib/types";

const SEND_MS = 2000;
const FRESH_SECONDS = 15;
const WORST_METERS = 200; // worse than this is a guess from a cell tower or an IP address

export const fix = signal<Fix | null>(null);

function take({ coords, timestamp }: GeolocationPosition): void {
  if (coords.accuracy > WORST_METERS) return;
  const at = now() - Math.max(0, Date.now() - timestamp) / 1000;
  const heading = Number.isFinite(coords.heading) ? coords.heading : null;
  fix.value = { point: [coords.latitude, coords.longitude], at, speed: coords.speed, heading };
}

export function sendPositions(): () => void {
  const options = { enableHighAccuracy: true, maximumAge: SEND_MS, timeout: FRESH_SECONDS * 1000 };
  const watch = navigator.geolocation?.watchPosition(take, () => {}, { enableHighAccuracy: true });
  let [sent, asked]: [Fix | null, number] = [null, now()];
  const timer = setInterval(() => {
    const latest = fix.value;
    if (latest && latest !== sent) {
      sent = latest;
      const { point, ...rest } = latest;
      post("/api/position", { lat: point[0], lon: point[1], ...rest }, AbortSignal.timeout(2 * SEND_MS)).catch(
        () => {},
      );
    } else if (now() - Math.max(asked, latest?.at ?? 0) > FRESH_SECONDS) {
      // A watch says nothing while the unit is parked, and dispatch would take the position for stale.
      asked = now();
      navigator.geolocation?.getCurrentPosition(take, () => (fix.value = null), options);
    }
  }, SEND_MS);
  return () => {
    clearInterval(timer);
    navigator.geolocation?.clearWatch(watch);
  };
}
