/** What may come next on the command line, read from each verb's usage so that a new verb needs no change here. */
import type { Center } from "../lib/types";
import { expanded, verbOf } from "./commands";
import { candidateOptions, type Option, optionsFor } from "./options";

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
  const words = expanded(before).trim().toLowerCase().split(/\s+/);
  const given = words.length - 1;
  const placeAt = slots.findIndex((slot) => slot.includes("LOCATION") || slot.includes("ROAD"));
  if (placeAt >= 0 && given >= placeAt) {
    const place = new RegExp(`(\\S+\\s+){${given - placeAt}}\\S*$`).exec(line)?.[0] ?? "";
    if (verb === "locate" && /^(#\d*)?$/.test(place))
      return { before, options: matching(candidateOptions(words), place, false) };
    return { before: line.slice(0, line.length - place.length), options: [], place };
  }
  const options = (slots[given] ?? rest).flatMap((slot) => optionsFor(slot, center, words));
  return { before, options: matching(options, typed, true) };
}
