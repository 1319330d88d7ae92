/** The server's records as they arrive. They mirror the Structs in toneout.core; times are seconds since 1970. */

export type Point = [lat: number, lon: number];
export type Role = "dispatcher" | "supervisor" | "unit" | "station";
export type Level = "low" | "medium" | "high";
export type Status =
  "available" | "dispatched" | "responding" | "staged" | "onscene" | "transporting" | "hospital" | "cancelled" | "out";

export interface Unit {
  id: string;
  name: string;
  type: string;
  capabilities: string[];
  station: string;
  agency: string;
  mdc: boolean;
  rank: number;
  crew: string;
}

export interface Station {
  id: string;
  name: string;
  point: Point | null;
  address: string;
}

export interface Fix {
  point: Point;
  at: number;
  speed: number | null;
  heading: number | null;
}

export interface UnitState {
  status: Status;
  incident: number | null;
  code: number | null;
  since: number | null;
  where: string;
  /** A typed position. AVL is in `Live.positions`; `positionOf` picks between them. */
  fix: Fix | null;
  posted: string;
}

export interface Location {
  kind: "address" | "block" | "intersection" | "place" | "point" | "exit" | "milepost" | "street" | "unverified";
  label: string;
  spoken: string;
  street: string;
  number: string;
  point: Point | null;
  cross: string;
  landmark: string;
  town: string;
  hazards: string[];
}

export interface Match {
  as_typed: Location;
  candidates: Location[];
  sure: boolean;
  ambiguous: boolean;
}

export interface Zone {
  id: string;
  area: string;
  run_map: string;
  supplemental_map: string;
  control: string;
  tactical: string;
  aid_to: string;
}

export interface Need {
  options: { type: string; capabilities: string[] }[];
}

export interface Nature {
  code: string;
  name: string;
  kind: string;
  needs: Need[];
  level: Level | null;
  alarm: number;
  priority: number;
}

export interface Choice {
  unit: string;
  need: string;
  seconds: number | null;
  reason: string;
  origin: Point | null;
  fixed: boolean;
}

export interface Recommendation {
  choices: Choice[];
  short: string[];
  alternates: Choice[];
  script: string;
}

export interface Assignment {
  unit: Unit;
  how: "dispatched" | "attached" | "reported";
  code: number;
  status: Status;
  times: Partial<Record<Status, number>>;
  run: string;
  destination: string;
  in_place_of: string;
}

export interface Remark {
  number: number;
  at: number;
  by: string;
  text: string;
  kind: "medical" | "access" | "safety" | "law" | "other" | "note" | "call" | "run" | "report" | "system";
  struck: boolean;
}

export interface Incident {
  number: number;
  opened: number;
  nature: Nature;
  site: { location: Location; zone: Zone; candidates: Location[]; ambiguous: boolean };
  code: number;
  remark: string;
  closed: number | null;
  disposition: string;
  merged_into: number | null;
  recommendation: Recommendation;
  assignments: Assignment[];
  remarks: Remark[];
  agencies: { name: string; code: number | null }[];
  requested: Need[];
  field_report: { unit: string; more: boolean | null; code: number | null; tone: boolean | null } | null;
  voiced: boolean;
  commander: string;
  command_name: string;
  flagged: boolean;
  reported: boolean;
  conditions: Record<string, boolean | number | string>;
  missing: string[];
  emergency: string;
}

export interface Transmission {
  id: number;
  channel: string;
  tones: "dispatch" | "attention" | "cancel" | "emergency" | null;
  text: string;
  rule: string;
  topic: string;
  urgency: number;
  queued: number;
  incident: number | null;
  priority: number;
  units: string[];
  state: "queued" | "deferred" | "held" | "script" | "on-air" | "aired" | "said" | "failed" | "dropped";
  began: number | null;
  ended: number | null;
  audio: string;
}

export interface Action {
  label: string;
  line: string;
  edit: boolean;
}

export interface Prompt {
  id: number;
  kind: string;
  text: string;
  rule: string;
  urgency: number;
  opened: number;
  incident: number | null;
  subject: string;
  say: string;
  actions: Action[];
  ticks: { label: string; line: string; done: boolean }[];
  acknowledged: boolean;
}

export interface Closure {
  label: string;
  lines: Point[][];
}

/** A unit's or station's board holds only its own part. A record that has not changed stays the same object. */
export interface Board {
  units: Record<string, UnitState>;
  incidents: Record<number, Incident>;
  closed: Record<number, Incident>;
  prompts: Record<number, Prompt>;
  air: Record<number, Transmission>;
  finished: Record<number, Transmission>;
  closures: Record<number, Closure>;
  level: Level | null;
  high_activity: boolean;
}

export interface Center {
  name: string;
  timezone: string;
  mark: "" | "practice" | "training";
  hint: string;
  units: Unit[];
  stations: Station[];
  natures: { code: string; name: string; kind: string; needs: string }[];
  hospitals: string[];
  verbs: { name: string; usage: string; help: string }[];
  aliases: Record<string, string>;
  channels: { dispatch: string; control: string; tactical: string; manual: string[] };
  /** The keys of a report on conditions, by kind of incident. */
  checklists: Record<string, string[]>;
  /** Seconds for which a position counts as fresh. */
  position_fresh: number;
}

export interface Caller {
  role: Role;
  name: string;
  unit: string;
  station: string;
}

export interface Answer {
  ok: boolean;
  error: string | null;
  incident: number | null;
  transmissions: Pick<Transmission, "channel" | "tones" | "text" | "rule">[];
  /** No node answered, or none could write: it may or may not have been done. Send it again with the same key. */
  unsure?: boolean;
}

/** What a line would do. `record` is the incident as it would then stand. */
export interface Preview {
  ok: boolean;
  error: string | null;
  record: Incident | null;
  transmissions: Transmission[];
}

export interface TimelineLine {
  seq: number;
  at: number;
  incident: number | null;
  by: string;
  /** The event's type, such as `StatusChanged`. */
  type: string;
  text: string;
}

/** A row of the radio log: a finished transmission, or speech that was heard. */
export interface RadioLine {
  seq: number;
  at: number;
  channel: string;
  text: string;
  incident: number | null;
  audio: string;
  /** Null for speech that was heard. */
  transmission: Transmission | null;
  command: string | null;
  alarm: boolean;
}

export interface MdcMessage {
  seq: number;
  at: number;
  incident: number | null;
  text: string;
  rule: string;
}

export interface Presence {
  units: string[];
  stations: string[];
}

/** A dispatched call that a unit could attach to. */
export interface Call {
  number: number;
  nature: string;
  address: string;
  point: Point | null;
  units: string[];
}
