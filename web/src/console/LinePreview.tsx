import { signal } from "@preact/signals";
import { MapPin, Radio } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import { locate, preview } from "../lib/api";
import type { Incident, Match } from "../lib/types";
import { duration } from "../ui";
import { useAnswer } from "./asking";
import { surroundings } from "./bits";
import { Checklist } from "./Checklist";
import { verbOf } from "./commands";
import { Hazards } from "./Site";

export type Place = Omit<Incident["site"], "zone">;

/** The place being typed, for the map. */
export const typedSite = signal<Place | null>(null);

function Found({ place }: { place: Place }) {
  useEffect(() => {
    typedSite.value = place;
    return () => {
      typedSite.value = null;
    };
  }, [place]);
  const { location, candidates, ambiguous } = place;
  const unverified = location.kind === "unverified";
  return (
    <>
      <p>
        <MapPin /> <b>{location.label}</b> <span class="muted">{surroundings(location)}</span>{" "}
        {unverified && <span class="tag warn">{ambiguous ? "More than one place fits" : "Not found on the map"}</span>}
      </p>
      {unverified && candidates.length > 0 && <p class="muted">{candidates.map(({ label }) => label).join(" or ")}?</p>}
      <Hazards location={location} />
    </>
  );
}

function Closest({ record: { nature, recommendation } }: { record: Incident }) {
  return (
    <p class="row wrap">
      {nature.name}
      {recommendation.choices.map(({ unit, seconds }) => (
        <span key={unit} class="tag" data-status="available">
          {unit} {seconds !== null && duration(seconds)}
        </span>
      ))}
    </p>
  );
}

const placeOf = ({ sure, candidates, ambiguous, as_typed }: Match): Place => ({
  location: (sure && candidates[0]) || as_typed,
  candidates,
  ambiguous,
});

/** Where the map puts a location, before the nature is known. */
export function PlacePreview({ text }: { text: string }) {
  const { answer } = useAnswer(text.length > 2 ? text : "", locate);
  const place = useMemo(() => answer && placeOf(answer), [answer]);
  return (
    place && (
      <section class="preview" aria-label="Preview">
        <Found place={place} />
      </section>
    )
  );
}

/** What a line would do and say, before it is given. A line that would be refused shows nothing: it is unfinished. */
export function LinePreview({ line }: { line: string }) {
  const verb = verbOf(line);
  const { answer } = useAnswer(/\S\s+\S/.test(line) ? line.trim() : "", preview);
  if (!answer?.ok) return null;
  const located = ["new", "field", "locate", "pin"].includes(verb) && answer.record;
  const report = verb === "sizeup" && answer.record;
  if (!(located || report || answer.transmissions.length)) return null;
  return (
    <section class="preview" aria-label="Preview">
      {located && <Found place={located.site} />}
      {located && <Closest record={located} />}
      {report && <Checklist incident={report} />}
      {answer.transmissions.map(({ id, channel, text, state }) => (
        <p key={id} class="script">
          <span class="tag">
            <Radio /> {state === "script" ? "You read on" : "Will say on"} {channel}
          </span>{" "}
          {text}
        </p>
      ))}
    </section>
  );
}
