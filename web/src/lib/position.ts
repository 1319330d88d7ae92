/** Where to draw a unit. */

import type { Live } from "./live";
import type { Point, Unit } from "./types";

export interface Position {
  point: Point;
  source: "avl" | "stale" | "station" | "scene";
  heading: number | null;
}

export function positionOf({ board, center, positions }: Live, unit: Unit, time: number): Position | null {
  const state = board.units[unit.id];
  const [fix] = [positions[unit.id], state?.fix].filter((each) => each != null).sort((a, b) => b.at - a.at);
  if (fix && time - fix.at <= (center?.position_fresh ?? 0)) {
    return { point: fix.point, source: "avl", heading: fix.heading };
  }
  const scene = state?.incident ? board.incidents[state.incident]?.site.location.point : null;
  if (scene && (state?.status === "onscene" || state?.status === "staged")) {
    return { point: scene, source: "scene", heading: null };
  }
  const home = center?.stations.find((station) => station.id === (state?.posted || unit.station))?.point;
  const idle = !state || state.status === "available" || state.status === "dispatched" || state.status === "out";
  if (fix && !(idle && home && fix.at < (state?.since ?? 0)))
    return { point: fix.point, source: "stale", heading: null };
  return home ? { point: home, source: idle ? "station" : "stale", heading: null } : null;
}
