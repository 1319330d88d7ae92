import { TriangleAlert } from "lucide-preact";
import { useNow } from "../lib/hooks";
import type { Center, Incident } from "../lib/types";
import { duration } from "../ui";

export function Elapsed({ since }: { since: number }) {
  return <>{duration(useNow() - since)}</>;
}

export function PracticeMark({ center }: { center: Center }) {
  return center.mark ? <span class="practice-mark">{center.mark}</span> : null;
}

/** What, where, and the caller's words: the part of a call that is read first. */
export function Headline({ incident }: { incident: Incident }) {
  const { location, zone } = incident.site;
  const { name, alarm, level } = incident.nature;
  const landmark = location.landmark !== location.label && location.landmark;
  return (
    <div class="headline">
      <h2>{[name, alarm > 1 && `alarm ${alarm}`, level && `${level} wildland`].filter(Boolean).join(" · ")}</h2>
      <p class="address">{location.label}</p>
      <p class="near">
        {[landmark, location.cross && `Cross of ${location.cross}`, location.town].filter(Boolean).join(" · ")}
        {zone.aid_to && <span class="tag warn">Aid to {zone.aid_to}</span>}
        {location.kind === "unverified" && <span class="tag warn">Address not verified</span>}
      </p>
      {incident.remark && <p class="caller-said">{incident.remark}</p>}
    </div>
  );
}

export function Facts({ incident, code, run }: { incident: Incident; code: number; run?: string | undefined }) {
  const { zone } = incident.site;
  const facts = [
    ["Response", `Code ${code}`],
    ["Channel", zone.control],
    ["Tactical", zone.tactical],
    ["Run map", [zone.run_map, zone.supplemental_map].filter(Boolean).join(" / ")],
    ["Incident", String(incident.number)],
    ["Run", run],
  ];
  return (
    <dl class="facts">
      {facts.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** Premise hazards become safety remarks, so these are all of them, less any that was struck through. */
export function Hazards({ incident }: { incident: Incident }) {
  const safety = incident.remarks.filter((remark) => remark.kind === "safety" && !remark.struck);
  const onFile = incident.site.location.hazards.filter((text) => !incident.remarks.some((r) => r.text.includes(text)));
  const texts = [...new Set([...onFile, ...safety.map((remark) => remark.text)])];
  return texts.length ? (
    <ul class="hazards" aria-label="Hazards">
      {texts.map((text) => (
        <li key={text}>
          <TriangleAlert /> {text}
        </li>
      ))}
    </ul>
  ) : null;
}
