import { effect, signal } from "@preact/signals";
import { get } from "../lib/api";
import { COVERAGE_BANDS, UNCOVERED } from "../map";
import { duration } from "../ui";
import { Do } from "./bits";
import { closures, roster, stateOf, steady } from "./state";

interface Coverage {
  type: string;
  types: string[];
  target: number;
  covered: number;
  normal: number;
  areas: GeoJSON.FeatureCollection;
  moveups: { unit: string; station_name: string; gain: number; command: string }[];
}

const REFRESH_MS = 20_000; // units on the road move without the board changing
const SETTLE_MS = 200;

/** The type of unit whose coverage is shown: empty for the server's choice, null for none. */
export const coverageOf = signal<string | null>(null);
export const coverage = signal<Coverage | null>(null);
const failure = signal("");

const posture = steady(() => [
  Object.keys(closures.value),
  [...roster.value.keys()].map((unit) => stateOf(unit).status === "available" && stateOf(unit).posted),
]);

effect(() => {
  const type = coverageOf.value;
  if (type === null) {
    coverage.value = null;
    return;
  }
  posture.value; // read, so that a unit going out or moving up draws it again
  const abort = new AbortController();
  let timer = setTimeout(async function load() {
    try {
      coverage.value = await get<Coverage>("/api/map/coverage", { type: type || null }, abort.signal);
    } catch (error) {
      if (abort.signal.aborted) return;
      [coverage.value, failure.value] = [null, (error as Error).message];
    }
    timer = setTimeout(load, REFRESH_MS);
  }, SETTLE_MS);
  return () => {
    failure.value = "";
    clearTimeout(timer);
    abort.abort();
  };
});

const percent = (share: number) => `${Math.round(share * 100)}%`;

export function CoverageNote() {
  if (!coverage.value) return <p class="map-note">{failure.value || "Working out the coverage…"}</p>;
  const { type, types, target, covered, normal, moveups } = coverage.value;
  return (
    <section class="map-note" aria-label="Coverage">
      <p class="row">
        <select
          class="level"
          aria-label="Type of unit"
          value={type}
          onChange={(event) => (coverageOf.value = event.currentTarget.value)}
        >
          {types.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
        <span>
          <b>{percent(covered)}</b> in {duration(target)} <span class="muted">({percent(normal)} with all in)</span>
        </span>
      </p>
      <p class="row muted">
        {[...COVERAGE_BANDS, { color: UNCOVERED, label: "more" }].map(({ color, label }) => (
          <span key={label}>
            <i class="swatch" style={{ background: color }} /> {label}
          </span>
        ))}
      </p>
      {!moveups.length && covered < normal && <p class="muted">No move-up would do better.</p>}
      {moveups.map(({ unit, station_name, gain, command }) => (
        <Do key={command} line={command} class="first">
          Move {unit} up to {station_name}: +{percent(gain)}
        </Do>
      ))}
    </section>
  );
}
