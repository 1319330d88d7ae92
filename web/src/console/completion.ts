/** What may come next on the command line, read from each verb's usage so that a new verb needs no change here. */
import type { Center } from "../lib/types";
import { STATUS_WORDS } from "../ui";
import { expanded, verbOf } from "./commands";
import { calls, selectedNumber, stateOf } from "./state";

export interface Option {
  word: string;
  detail: string;
}

export interface Completion {
  /** The line up to what an option replaces. */
  before: string;
  options: Option[];
  /** The location typed so far, for the server to complete. */
  place?: string;
}

const MOST = 8;

/** For each word after the verb, what it may be. Words past those are any of `rest`. */
function slotsOf(usage: string): { slots: string[][]; rest: string[] } {
  const words = (text: string) =>
    text
      .replace(/[[\]]/g, " ")
      .replace(/\s*\|\s*/g, "|")
      .split(/\s+/)
      .filter(Boolean);
  const [needed = "", ...optional] = (usage.split(/;|@/)[0] ?? "").split("[");
  const slots = words(needed)
    .slice(1)
    .map((word) => word.split("|"));
  const repeated = slots.flat().filter((name) => name.endsWith("…"));
  return { slots, rest: [...repeated, ...words(optional.join(" ")).flatMap((word) => word.split("|"))] };
}

function unitOptions(center: Center, verb: string): Option[] {
  const wanted = (id: string) =>
    ["dispatch", "attach", "moveup", "out"].includes(verb) === (stateOf(id).status === "available");
  return center.units
    .toSorted((a, b) => Number(wanted(b.id)) - Number(wanted(a.id)))
    .map(({ id, name }) => ({ word: id, detail: `${name} · ${STATUS_WORDS[stateOf(id).status]}` }));
}

function callOptions(): Option[] {
  return [...calls.value.pending, ...calls.value.active]
    .sort((a, b) => Number(b.number === selectedNumber.value) - Number(a.number === selectedNumber.value))
    .map((call) => ({ word: String(call.number), detail: `${call.nature.name} · ${call.site.location.label}` }));
}

function optionsFor(slot: string, center: Center, verb: string): Option[] {
  if (/^U\d?…?$/.test(slot)) return unitOptions(center, verb);
  if (slot === "N" || slot === "M") return callOptions();
  if (slot === "NATURE") return center.natures.map(({ code, name }) => ({ word: code, detail: name }));
  if (slot === "STATION") return center.stations.map(({ id, name }) => ({ word: id, detail: name }));
  if (slot === "CHANNEL") {
    const { dispatch, control, tactical } = center.channels;
    return [dispatch, control, tactical].filter(Boolean).map((word) => ({ word, detail: "channel" }));
  }
  return /^([a-z]+|\d)$/.test(slot) ? [{ word: slot, detail: "" }] : [];
}

/** Those that start with what was typed, then those whose name has a word that does ("fire" finds SF). */
function matching(options: Option[], typed: string, byName: boolean): Option[] {
  const start = typed.toLowerCase();
  const rank = ({ word, detail }: Option) => {
    if (word.toLowerCase().startsWith(start)) return word.length === start.length ? 0 : 1;
    return byName && ` ${detail.split(" · ")[0]}`.toLowerCase().includes(` ${start}`) ? 2 : 3;
  };
  const distinct = [...new Map(options.map((option) => [option.word, option])).values()];
  const found = distinct.filter((option) => rank(option) < 3).sort((a, b) => rank(a) - rank(b));
  return found.length === 1 && found[0]?.word.toLowerCase() === start ? [] : found.slice(0, MOST);
}

export const usageOf = (line: string, center: Center) => center.verbs.find(({ name }) => name === verbOf(line));

export function complete(line: string, center: Center): Completion {
  const verb = verbOf(line);
  const [, head, text] = /^(.*?;\s*)(.*)$/.exec(line) ?? [];
  if (head !== undefined) {
    const hospitals = verb === "transport" ? center.hospitals.map((word) => ({ word, detail: "" })) : [];
    return { before: head, options: matching(hospitals, text ?? "", false) };
  }
  const typed = /\S*$/.exec(line)?.[0] ?? "";
  const before = line.slice(0, line.length - typed.length);
  if (!before.trim()) {
    const verbs = center.verbs.map(({ name, help }) => ({ word: name, detail: help }));
    const aliases = Object.entries(center.aliases).map(([word, detail]) => ({ word, detail }));
    return { before, options: typed ? matching([...verbs, ...aliases], typed, false) : [] };
  }
  const { slots, rest } = slotsOf(usageOf(line, center)?.usage ?? "");
  const given = expanded(before).trim().split(/\s+/).length - 1;
  const placeAt = slots.findIndex((slot) => slot.includes("LOCATION") || slot.includes("ROAD"));
  if (placeAt >= 0 && given >= placeAt) {
    const place = new RegExp(`(\\S+\\s+){${given - placeAt}}\\S*$`).exec(line)?.[0] ?? "";
    return { before: line.slice(0, line.length - place.length), options: [], place };
  }
  const options = (slots[given] ?? rest).flatMap((slot) => optionsFor(slot, center, verb));
  return { before, options: matching(options, typed, true) };
}
