/** As in toneout.records.tables. */

import { calendarDay, clockTime, duration } from "../ui";

export type Cell = string | number | null;

export interface Column {
  name: string;
  kind: "text" | "count" | "seconds" | "percent" | "hours" | "time" | "moment";
  target: number | null;
}

export interface Table {
  id: string;
  title: string;
  columns: Column[];
  rows: Cell[][];
  note: string;
  more: number;
}

export interface Report {
  title: string;
  timezone: string;
  summary: string;
  tables: Table[];
}

export function shown(cell: Cell | undefined, kind: Column["kind"], timezone?: string): string {
  if (typeof cell !== "number") return cell ?? "";
  if (kind === "seconds") return (cell < 0 ? "−" : "") + duration(Math.round(Math.abs(cell)));
  if (kind === "time") return `${calendarDay(cell, timezone)} ${clockTime(cell, timezone)}`;
  if (kind === "percent") return `${cell.toFixed(1)}%`;
  return kind === "hours" ? `${cell.toFixed(1)} h` : cell.toLocaleString("en-US");
}

export const isFigure = ({ kind }: Column) => !["text", "time", "moment"].includes(kind);
export const isOver = (cell: Cell | undefined, target: Cell | undefined) =>
  typeof cell === "number" && typeof target === "number" && cell > target;
