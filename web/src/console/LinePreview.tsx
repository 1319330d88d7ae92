import { signal } from "@preact/signals";
import { MapPin, Radio } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { preview } from "../lib/api";
import type { Incident } from "../lib/types";
import { duration } from "../ui";
import { useAnswer } from "./asking";
import { surroundings } from "./bits";
import { Checklist } from "./Checklist";
import { verbOf } from "./commands";
import { Hazards } from "./Site";

/** The place being typed, for the map. */
export const typedSite = signal<Incident["site"] | null>(null);

function Found({ record: { site, nature, recommendation } }: { record: Incident }) {
  const unverified = site.location.kind === "unverified";
  return (
    <div>
      <p>
        <MapPin /> <b>{site.location.label}</b> <span class="muted">{surroundings(site.location)}</span>{" "}
        {unverified && (
          <span class="tag warn">{site.ambiguous ? "More than one place fits" : "Not found on the map"}</span>
        )}
      </p>
      {unverified && site.candidates.length > 0 && (
        <p class="muted">{site.candidates.map(({ label }) => label).join(" or ")}?</p>
      )}
      <Hazards location={site.location} />
      <p class="row wrap">
        {nature.name}
        {recommendation.choices.map(({ unit, seconds }) => (
          <span key={unit} class="tag" data-status="available">
            {unit} {seconds !== null && duration(seconds)}
          </span>
        ))}
      </p>
    </div>
  );
}

/** What a line would do and say, before it is given. A line that would be refused shows nothing: it is unfinished. */
export function LinePreview({ line }: { line: string }) {
  const verb = verbOf(line);
  const { answer } = useAnswer(/\S\s+\S/.test(line) ? line.trim() : "", preview);
  const record = answer?.ok ? answer.record : null;
  const located = ["new", "field", "locate", "pin"].includes(verb) ? record : null;
  useEffect(() => {
    typedSite.value = located?.site ?? null;
    return () => {
      typedSite.value = null;
    };
  }, [located]);
  const report = verb === "sizeup" && record;
  if (!answer?.ok || !(located || report || answer.transmissions.length)) return null;
  return (
    <section class="preview" aria-label="Preview">
      {located && <Found record={located} />}
      {report && <Checklist incident={report} />}
      {answer.transmissions.map(({ id, channel, text }) => (
        <p key={id} class="script">
          <span class="tag">
            <Radio /> Will say on {channel}
          </span>{" "}
          {text}
        </p>
      ))}
    </section>
  );
}
