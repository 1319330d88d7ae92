import { useSignal } from "@preact/signals";
import { ArrowRight, Siren, Strikethrough } from "lucide-preact";
import type { Assignment, Incident } from "../lib/types";
import { StatusTag } from "../ui";
import { Do, Elapsed, joined, Section } from "./bits";
import { CodeTag } from "./Calls";
import { Checklist } from "./Checklist";
import { Nearby } from "./Nearby";
import { CloseBar, Recommendation, SendBar } from "./Recommendation";
import { Hazards, PinButton, Unverified } from "./Site";
import { prompts, selected, stillOn, timeOf } from "./state";
import { Timeline } from "./Timeline";
import { nextStep } from "./UnitDialog";
import { OVERDUE } from "./Units";
import { Welcome } from "./Welcome";

const ORDINALS = ["", "1st", "2nd", "3rd", "4th", "5th"];

function Heading({ incident }: { incident: Incident }) {
  const { number, nature, site, closed } = incident;
  const { location, zone } = site;
  const facts = [
    ["Cross", location.cross],
    ["Area", zone.area || location.town],
    ["Map", joined(zone.run_map, zone.supplemental_map)],
    ["Control", zone.control],
    ["Tactical", zone.tactical],
    ["Aid to", zone.aid_to],
    ["Command", joined(incident.commander, incident.command_name)],
    ["With", incident.agencies.map(({ name, code }) => (code ? `${name} (Code ${code})` : name)).join(", ")],
  ].filter(([, value]) => value);
  return (
    <header class="call-heading">
      <div class="row">
        <b class="number">{number}</b>
        <h2 class="clip">{nature.name}</h2>
        <CodeTag code={incident.code} />
        {nature.alarm > 1 && <span class="tag danger">{ORDINALS[nature.alarm]} alarm</span>}
        {nature.level && <span class="tag warn">{nature.level} level</span>}
        <span class="spacer" />
        {closed === null ? <Elapsed since={incident.opened} /> : <span class="tag">Closed {timeOf(closed)}</span>}
      </div>
      <p class="address">
        {location.label} {location.landmark !== location.label && <span class="muted">{location.landmark}</span>}
      </p>
      <dl class="facts">
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </header>
  );
}

/** Each button starts a line, so that what it will say is seen before it is given. */
function Actions({ incident: { number, code, nature, site, closed, assignments } }: { incident: Incident }) {
  const more = useSignal(false);
  if (closed !== null) return <Do line={`reopen ${number}`}>Reopen</Do>;
  const first = assignments.find(({ status }) => status === "onscene")?.unit.id;
  const usual = {
    Note: `note ${number};`,
    Info: `info ${number}`,
    "Add unit": `dispatch ${number}`,
    Cancel: `cancel ${number}`,
    Close: `close ${number}`,
  };
  const others = {
    "Size-up": first ? `sizeup ${first};` : "sizeup",
    [`Code ${code === 3 ? 2 : 3}`]: `code ${number} ${code === 3 ? 2 : 3}`,
    ...(nature.alarm < 5 && { [`${ORDINALS[nature.alarm + 1]} alarm`]: `alarm ${number} ${nature.alarm + 1}` }),
    Request: `request ${number};`,
    "Other agency": `with ${number}`,
    Nature: `nature ${number}`,
    Address: `locate ${number}`,
    Merge: `merge ${number} into`,
    "Require a report": `flag ${number}`,
  };
  return (
    <>
      {Object.entries({ ...usual, ...(more.value && others) }).map(([label, line]) => (
        <Do key={label} line={line} edit>
          {label}
        </Do>
      ))}
      {more.value && site.location.kind !== "unverified" && <PinButton number={number} />}
      <button type="button" class="small quiet" aria-expanded={more.value} onClick={() => (more.value = !more.value)}>
        {more.value ? "Fewer" : "More"}
      </button>
    </>
  );
}

function Assigned({ assignment }: { assignment: Assignment }) {
  const { unit, status, times, code, run, destination, in_place_of } = assignment;
  const [label, line, edit = false] = nextStep(unit, status);
  const here = stillOn(assignment);
  const since = times[status] ?? times.dispatched ?? 0;
  return (
    <li data-unit={unit.id} class={here ? "" : "muted"}>
      <b title={unit.name}>{unit.id}</b>
      {here ? <StatusTag status={status} /> : <span class="tag">{times.cancelled ? "Cancelled" : "Cleared"}</span>}
      {here ? <Elapsed since={since} limit={OVERDUE[status]} /> : <span />}
      <span class="muted clip">
        {joined(
          status === "responding" && `Code ${code}`,
          destination,
          run && `run ${run}`,
          in_place_of && `for ${in_place_of}`,
          here && !unit.mdc && "no MDC",
        )}
      </span>
      {here && (
        <Do line={line} edit={edit}>
          <ArrowRight class="muted" /> {label}
        </Do>
      )}
    </li>
  );
}

function Remarks({ incident: { number, remarks } }: { incident: Incident }) {
  if (!remarks.length) return null;
  return (
    <Section title="Remarks">
      <ol class="remarks">
        {remarks.toReversed().map((remark) => (
          <li key={remark.number}>
            <time title={`Remark ${remark.number}, by ${remark.by}`}>{timeOf(remark.at)}</time>
            <span>
              {!["note", "system"].includes(remark.kind) && (
                <span class={remark.kind === "safety" ? "tag danger" : "tag"}>{remark.kind}</span>
              )}{" "}
              {remark.struck ? <del>{remark.text}</del> : remark.text}
            </span>
            {!remark.struck && remark.kind !== "run" && (
              <Do
                line={`strike ${number} ${remark.number}`}
                edit
                class="quiet"
                label={`Strike remark ${remark.number}`}
              >
                <Strikethrough />
              </Do>
            )}
          </li>
        ))}
      </ol>
    </Section>
  );
}

function Conditions({ incident }: { incident: Incident }) {
  const awaited = prompts.value.some(
    (each) => each.incident === incident.number && ["size-up", "follow-up"].includes(each.kind),
  );
  if (!awaited && !Object.keys(incident.conditions).length) return null;
  return (
    <Section title="Report on conditions">
      <Checklist incident={incident} />
    </Section>
  );
}

/** Said beside the recommendation too, so that a second assignment is not sent unawares. */
function Duplicate({ number }: { number: number }) {
  const prompt = prompts.value.find(({ kind, incident }) => kind === "duplicate" && incident === number);
  if (!prompt) return null;
  return (
    <p class="callout warn row">
      <span class="spacer">{prompt.text}</span>
      {prompt.actions.map(({ label, line, edit }) => (
        <Do key={line} line={line} edit={edit}>
          {label}
        </Do>
      ))}
    </p>
  );
}

/** The selected call. */
export function Call() {
  const incident = selected.value;
  if (!incident) return <Welcome />;
  const { number, site, closed, assignments, emergency, disposition, merged_into } = incident;
  const open = closed === null;
  return (
    <section key={number} class="panel detail" aria-label={`Call ${number}`}>
      <Heading incident={incident} />
      <div class="row wrap actions">
        <Actions incident={incident} />
      </div>
      <div class="body">
        {emergency && (
          <p class="callout danger row">
            <Siren /> <b>Emergency traffic from {emergency}.</b> <span class="spacer" />
            <Do line={`resume ${number}`}>Resume normal traffic</Do>
          </p>
        )}
        {!open && (disposition || merged_into) && (
          <p>
            <b>{merged_into ? `Merged into call ${merged_into}` : `Disposition: ${disposition}`}</b>
          </p>
        )}
        <Duplicate number={number} />
        <Hazards location={site.location} />
        {open && site.location.kind === "unverified" && <Unverified incident={incident} />}
        {open && <Recommendation incident={incident} />}
        {assignments.length > 0 && (
          <Section title="Assigned">
            <ul class="assigned">
              {assignments.map((assignment) => (
                <Assigned key={`${assignment.unit.id} ${assignment.times.dispatched}`} assignment={assignment} />
              ))}
            </ul>
          </Section>
        )}
        <Conditions incident={incident} />
        <Remarks incident={incident} />
        <Nearby />
        <Timeline number={number} />
      </div>
      {open && <SendBar incident={incident} />}
      <CloseBar incident={incident} />
    </section>
  );
}
