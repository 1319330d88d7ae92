/** As in toneout.records.record. */

import type { Incident, Point } from "../lib/types";

export interface Summary {
  number: number;
  opened: number;
  closed: number | null;
  nature_name: string;
  address: string;
  units: string[];
}

export interface Line {
  seq: number;
  at: number;
  by: string;
  type: string;
  text: string;
  audio: string;
  struck: boolean;
}

export interface Check {
  rule: string;
  title: string;
  met: boolean;
  seq: number;
  at: number;
  text: string;
}

export interface Track {
  waypoints: [at: number, point: Point][];
  estimated: boolean;
}

export interface IncidentRecord {
  incident: Incident;
  until: number;
  lines: Line[];
  checks: Check[];
  tracks: Track[];
}
