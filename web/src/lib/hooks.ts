/** The live board for components. */

import { useEffect, useReducer, useState } from "preact/hooks";
import { radioLog, timeline } from "./api";
import { type Live, live, now, onNews, subscribe } from "./live";
import type { RadioLine, TimelineLine } from "./types";

/** One part of the live state; the component is drawn again only when that part is another object. */
export function useLive<T>(select: (state: Live) => T): T {
  const [, redraw] = useReducer((count: number, _: null) => count + 1, 0);
  const value = select(live());
  useEffect(() => {
    const check = (state: Live) => Object.is(select(state), value) || redraw(null);
    check(live());
    return subscribe(check);
  });
  return value;
}

/** The server's time, each second. */
export function useNow(): number {
  const [, redraw] = useReducer((count: number, _: null) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(() => redraw(null), 1000);
    return () => clearInterval(timer);
  }, []);
  return now();
}

function merged<T extends { seq: number }>(rows: T[], more: T[]): T[] {
  if (!more.length) return rows;
  return [...new Map([...rows, ...more].map((row) => [row.seq, row])).values()].sort((a, b) => a.seq - b.seq);
}

/** An incident's timeline, oldest first, kept up to date. */
export function useTimeline(incident: number | null): TimelineLine[] {
  const [lines, setLines] = useState<TimelineLine[]>([]);
  useEffect(() => {
    setLines([]);
    if (incident === null) return;
    let wanted = true;
    const add = (more: TimelineLine[]) => wanted && setLines((known) => merged(known, more));
    const load = () => timeline(incident).then(add, () => {});
    load();
    const stop = onNews((news) =>
      news.type === "caught-up" ? load() : add(news.lines.filter((line) => line.incident === incident)),
    );
    return () => {
      wanted = false;
      stop();
    };
  }, [incident]);
  return lines;
}

const RADIO_ROWS = 200;

/** The latest rows of the radio log, oldest first, kept up to date. What still waits is in `board.air`. */
export function useRadioLog(): RadioLine[] {
  const [rows, setRows] = useState<RadioLine[]>([]);
  useEffect(() => {
    const add = (more: RadioLine[]) => more.length && setRows((known) => merged(known, more).slice(-RADIO_ROWS));
    const load = () => radioLog().then(add, () => {});
    load();
    return onNews((news) => (news.type === "caught-up" ? load() : add(news.radio)));
  }, []);
  return rows;
}
