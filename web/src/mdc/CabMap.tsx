import { useEffect, useMemo, useState } from "preact/hooks";
import { get } from "../lib/api";
import { useLive } from "../lib/hooks";
import { live, now } from "../lib/live";
import { positionOf } from "../lib/position";
import type { Point } from "../lib/types";
import { CenterMap } from "../map";
import { duration, remembered } from "../ui";
import type { Cab } from "./cab";
import { fix } from "./gps";

interface Route {
  seconds: number;
  meters: number;
  line: Point[];
  streets: string[];
}

const REROUTE_MS = 10_000;
const METERS_A_MILE = 1609.344;

/** The last route stays through a loss of coverage, and through a reload. `to` tells whether it is still the way. */
const lastRoute = remembered<{ to: string; route: Route | null } | null>("route", null, "tab");

function useRoute(cab: Cab, to: string): Route | null {
  const [link, closures] = [useLive((s) => s.link), useLive((s) => s.board.closures)];
  const driving = Boolean(to) && (cab.status === "dispatched" || cab.status === "responding");
  useEffect(() => {
    if (!driving) return;
    const over = new AbortController();
    const ask = () =>
      get<Route | null>(`/api/map/route/${encodeURIComponent(cab.unit.id)}`, {}, over.signal)
        .then((route) => (lastRoute.value = { to, route }))
        .catch(() => {});
    const timer = setInterval(ask, REROUTE_MS);
    ask();
    return () => {
      over.abort();
      clearInterval(timer);
    };
  }, [driving, to, link, closures, cab.unit.id]);
  return driving && lastRoute.value?.to === to ? lastRoute.value.route : null;
}

function useHydrants(scene: Point | null, wanted: boolean) {
  const [found, setFound] = useState<{ point: Point }[]>([]);
  const [lat, lon] = scene ?? [];
  useEffect(() => {
    setFound([]);
    if (wanted && lat !== undefined) get<typeof found>("/api/map/hydrants/near", { lat, lon }).then(setFound, () => {});
  }, [lat, lon, wanted]);
  return found;
}

export function CabMap({ cab }: { cab: Cab }) {
  const { incident, center, unit } = cab;
  const [board, positions] = [useLive((s) => s.board), useLive((s) => s.positions)];
  const scene = incident?.site.location.point ?? null;
  const to = scene ? `${unit.id} ${incident?.number} ${scene}` : "";
  const route = useRoute(cab, to);
  const hydrants = useHydrants(scene, !["medical", "traffic"].includes(incident?.nature.kind ?? ""));
  const own = fix.value;
  const units = useMemo(() => {
    const state = own ? { ...live(), positions: { ...positions, [unit.id]: own } } : live();
    return center.units.flatMap((each) => {
      const [status, at] = [board.units[each.id]?.status, positionOf(state, each, now())];
      return status && at ? [{ id: each.id, status, point: at.point, stale: at.source === "stale" }] : [];
    });
  }, [board, positions, own, center, unit.id]);
  const calls = useMemo(
    () =>
      incident && scene ? [{ id: incident.number, label: incident.nature.code, point: scene, selected: true }] : [],
    [incident, scene],
  );
  const closures = useMemo(() => Object.values(board.closures).flatMap((each) => each.lines), [board.closures]);
  const here = units.find((each) => each.id === unit.id)?.point;
  const points = route?.line ?? [scene ?? here].filter((point) => point != null);
  // Framed again as the way left halves, so that the last turns are large.
  const key = scene
    ? `${to} ${route ? Math.round(Math.log2(route.meters + 1)) : ""}`
    : `${here?.map((x) => x.toFixed(2))}`;
  return (
    <section class="cab-map" aria-label="Map">
      <div>
        <CenterMap {...{ calls, units, hydrants, closures }} route={route?.line} focus={{ key, points }} />
      </div>
      {route && (
        <p class="cab-route">
          <b>
            {duration(route.seconds)} · {(route.meters / METERS_A_MILE).toFixed(1)} mi
          </b>{" "}
          {route.streets.join(" › ")}
        </p>
      )}
    </section>
  );
}
