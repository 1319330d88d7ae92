import { MapPin, TriangleAlert } from "lucide-preact";
import type { Incident, Location } from "../lib/types";
import { Do, surroundings } from "./bits";
import { picking } from "./state";

export function Hazards({ location }: { location: Location }) {
  return (
    <>
      {location.hazards.map((hazard) => (
        <p key={hazard} class="callout danger">
          <TriangleAlert /> <b>Hazard:</b> {hazard}
        </p>
      ))}
    </>
  );
}

export function PinButton({ number }: { number: number }) {
  return (
    <button type="button" class="small" onClick={() => (picking.value = { incident: number })}>
      <MapPin /> Pin on map
    </button>
  );
}

/** Shown until the map knows where a call is. The call can be sent meanwhile. */
export function Unverified({ incident: { number, site } }: { incident: Incident }) {
  return (
    <section class="callout warn unverified" aria-label="Unverified address">
      <p>
        <TriangleAlert /> <b>{site.ambiguous ? "More than one place fits." : "Not found on the map."}</b> It can be sent
        as typed.
      </p>
      {site.candidates.map((candidate, index) => (
        <Do key={`${candidate.label} ${candidate.point}`} line={`locate ${number} #${index + 1}`} class="candidate">
          <span class="letter">{index + 1}</span> <b>{candidate.label}</b>
          <span class="muted clip">{surroundings(candidate)}</span>
        </Do>
      ))}
      <div class="row">
        <Do line={`locate ${number}`} edit>
          Correct it…
        </Do>
        <PinButton number={number} />
      </div>
    </section>
  );
}
