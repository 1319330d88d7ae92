import { computed, effect, signal } from "@preact/signals";
import { get } from "../lib/api";
import type { Point } from "../lib/types";
import { calendarDay } from "../ui";
import { joined, Section } from "./bits";
import { center, link, selected, steady } from "./state";

interface Hydrant {
  label: string;
  point: Point;
  meters: number;
}

interface Earlier {
  number: number;
  opened: number;
  nature_name: string;
  disposition: string;
}

const FEET = 3.281;
const WITHOUT_WATER = ["medical", "other"];

const subject = steady(() => {
  const call = selected.value;
  return (
    call && { number: call.number, point: call.site.location.point, water: !WITHOUT_WATER.includes(call.nature.kind) }
  );
});
const online = computed(() => link.value === "live");

export const hydrants = signal<Hydrant[]>([]);
const earlier = signal<Earlier[]>([]);

effect(() => {
  [hydrants.value, earlier.value] = [[], []];
  if (!subject.value || !online.value) return;
  const { number, point, water } = subject.value;
  const abort = new AbortController();
  const ignore = () => {}; // these help, but a call goes without them
  get<Earlier[]>(`/api/incidents/${number}/earlier`, {}, abort.signal).then((rows) => (earlier.value = rows), ignore);
  if (point && water) {
    const query = { lat: point[0], lon: point[1], count: 3 };
    get<Hydrant[]>("/api/map/hydrants/near", query, abort.signal).then((rows) => (hydrants.value = rows), ignore);
  }
  return () => abort.abort();
});

/** What is on file about the selected call's address. */
export function Nearby() {
  return (
    <>
      {hydrants.value.length > 0 && (
        <Section title="Nearest hydrants">
          <ul class="facts">
            {hydrants.value.map(({ label, point, meters }) => (
              <li key={`${point}`}>
                {label} <span class="muted">{Math.round((meters * FEET) / 10) * 10} ft</span>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {earlier.value.length > 0 && (
        <Section title="Earlier calls here">
          <ol class="timeline">
            {earlier.value.slice(0, 5).map(({ number, opened, nature_name, disposition }) => (
              <li key={number}>
                <time>{calendarDay(opened, center.value?.timezone)}</time>
                <span>{joined(`Call ${number}`, nature_name, disposition)}</span>
              </li>
            ))}
          </ol>
        </Section>
      )}
    </>
  );
}
