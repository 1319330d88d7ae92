/** What each kind of word in a usage may be, likeliest first. `words` is the line so far, in lower case. */
import type { Center, Incident, Status, Transmission } from "../lib/types";
import { STATUS_WORDS } from "../ui";
import { joined, surroundings } from "./bits";
import { queue, STATES } from "./Radio";
import { board, calls, prompts, selectedNumber, stateOf } from "./state";

export interface Option {
  word: string;
  detail: string;
}

/** The status that a unit most likely has when it is given this verb. For other verbs it is on a call. */
const COMES_FROM: Record<string, Status[]> = {
  ...Object.fromEntries(
    ["dispatch", "swap", "attach", "field", "moveup", "out", "quarters"].map((verb) => [verb, ["available"]]),
  ),
  responding: ["dispatched"],
  staged: ["responding"],
  onscene: ["responding", "staged"],
  transport: ["onscene"],
  sizeup: ["onscene"],
  hospital: ["transporting"],
  clear: ["cancelled", "onscene", "hospital"],
  in: ["out"],
};

const ACTS_ON: Record<string, Transmission["state"][]> = {
  hold: ["queued", "deferred", "script"],
  unhold: ["held"],
  skip: ["on-air", "queued", "deferred", "held", "script"],
  said: ["script", "failed"],
  repeat: ["on-air", "aired", "said", "failed", "dropped"],
};

const callIn = (words: string[]): Incident | undefined => board.value.incidents[Number(words[1])];

function unitOptions(center: Center, words: string[]): Option[] {
  const [verb = "", call, replaced] = [words[0], callIn(words), words.at(-1) === "for"];
  function likely(id: string): boolean {
    const { status, incident } = stateOf(id);
    if (replaced && verb === "swap") return call?.recommendation.choices.some(({ unit }) => unit === id) ?? false;
    if (replaced) return incident === Number(words[2]);
    if (call && ["cancel", "code", "rollcall"].includes(verb)) return incident === call.number;
    return COMES_FROM[verb]?.includes(status) ?? incident !== null;
  }
  return center.units
    .toSorted((a, b) => Number(likely(b.id)) - Number(likely(a.id)))
    .map(({ id, name }) => ({ word: id, detail: `${name} · ${STATUS_WORDS[stateOf(id).status]}` }));
}

function callOptions(verb: string): Option[] {
  const rows =
    verb === "reopen" ? Object.values(board.value.closed).reverse() : [...calls.value.pending, ...calls.value.active];
  return rows
    .sort((a, b) => Number(b.number === selectedNumber.value) - Number(a.number === selectedNumber.value))
    .map((call) => ({ word: String(call.number), detail: `${call.nature.name} · ${call.site.location.label}` }));
}

function transmissionOptions(verb: string): Option[] {
  return [...queue.value, ...Object.values(board.value.finished).reverse()]
    .filter(({ state }) => ACTS_ON[verb]?.includes(state))
    .map(({ id, state, channel, text }) => ({ word: String(id), detail: joined(STATES[state]?.[0], channel, text) }));
}

/** The places that an unverified address may be. */
export function candidateOptions(words: string[]): Option[] {
  const site = callIn(words)?.site;
  if (site?.location.kind !== "unverified") return [];
  return site.candidates.map((each, index) => ({
    word: `#${index + 1}`,
    detail: joined(each.label, surroundings(each)),
  }));
}

export function optionsFor(slot: string, center: Center, words: string[]): Option[] {
  const [verb = ""] = words;
  if (/^U\d?…?$/.test(slot)) return unitOptions(center, words);
  switch (slot) {
    case "N":
      return callOptions(verb);
    case "T":
      return transmissionOptions(verb);
    case "P":
      return prompts.value.map(({ id, text }) => ({ word: String(id), detail: text }));
    case "ID":
      return Object.entries(board.value.closures).map(([word, { label }]) => ({ word, detail: label }));
    case "REMARK":
      return (callIn(words)?.remarks ?? [])
        .filter(({ struck }) => !struck)
        .map(({ number, text }) => ({ word: String(number), detail: text }))
        .reverse();
    case "NATURE":
      return center.natures.map(({ code, name }) => ({ word: code, detail: name }));
    case "STATION":
      return center.stations.map(({ id, name }) => ({ word: id, detail: name }));
    case "CHANNEL": {
      const { dispatch, control, tactical } = center.channels;
      return [dispatch, control, tactical].filter(Boolean).map((word) => ({ word, detail: "channel" }));
    }
    default:
      return /^([a-z]+|\d)$/.test(slot) ? [{ word: slot, detail: "" }] : [];
  }
}
