import { LogOut, VolumeX, WifiOff } from "lucide-preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Elapsed, PracticeMark } from "../field/parts";
import { get, signOut } from "../lib/api";
import { useLive, useNow } from "../lib/hooks";
import type { Board, Center, Point } from "../lib/types";
import { CenterMap } from "../map";
import { Player } from "../radio/player";
import { Banner, clockTime, StatusTag, ThemeButton } from "../ui";
import { AlertCard } from "./AlertCard";
import { type Alert, alertsOf } from "./alerts";

const player = new Player();

function Sound({ board }: { board: Board }) {
  const [{ blocked, error }, setSound] = useState({ blocked: false, error: "" });
  useEffect(() => player.subscribe((state) => setSound({ blocked: state.blocked, error: state.error ?? "" })), []);
  useEffect(() => player.follow([...Object.values(board.air), ...Object.values(board.finished)]), [board]);
  if (error && !blocked) return <Banner tone="warn">{error}</Banner>;
  return blocked ? (
    <Banner tone="alarm">
      <VolumeX /> <b class="spacer">Sound is off. This screen cannot tone out until it is touched.</b>
      <button type="button" onClick={() => player.unlock()}>
        Turn sound on
      </button>
    </Banner>
  ) : null;
}

function Quiet({ board, center, time }: { board: Board; center: Center; time: number }) {
  const day = new Date(time * 1000).toLocaleDateString("en-US", { dateStyle: "full", timeZone: center.timezone });
  return (
    <section class="quiet-house" aria-label="No call">
      <p class="big-clock">{clockTime(time, center.timezone)}</p>
      <p class="muted">{day}</p>
      <ul>
        {center.units.map(({ id, name }) => {
          const state = board.units[id];
          const call = state?.incident ? board.incidents[state.incident] : undefined;
          return (
            state && (
              <li key={id}>
                <b>{name}</b>
                <span class="muted clip">{call && `${call.nature.name}, ${call.site.location.label}`}</span>
                <span class="muted">{call && state.since && <Elapsed since={state.since} />}</span>
                <StatusTag status={state.status} />
              </li>
            )
          );
        })}
      </ul>
    </section>
  );
}

/** The map stays loaded between calls, so that it is there with the first tone. */
function HouseMap({ alert, home }: { alert: Alert | undefined; home: { id: string; point: Point }[] }) {
  const incident = alert?.incident;
  const scene = incident?.site.location.point;
  const unit = alert?.seats.find((seat) => seat.status !== "cancelled")?.unit;
  const [route, setRoute] = useState<Point[]>();
  const to = `${incident?.number} ${scene}`;
  useEffect(() => {
    const over = new AbortController();
    setRoute(undefined);
    if (unit) {
      get<{ line: Point[] } | null>(`/api/map/route/${encodeURIComponent(unit)}`, {}, over.signal)
        .then((found) => setRoute(found?.line))
        .catch(() => {});
    }
    return () => over.abort();
  }, [unit, to]);
  const calls = useMemo(
    () =>
      incident && scene ? [{ id: incident.number, label: incident.nature.code, point: scene, selected: true }] : [],
    [incident, scene],
  );
  const points = [...calls, ...home].map((each) => each.point).concat(route ?? []);
  return (
    <section class="house-map" aria-label="Map">
      <CenterMap calls={calls} stations={home} route={route} focus={{ key: `${to} ${Boolean(route)}`, points }} />
    </section>
  );
}

/** Sets the largest type at which all of it fits: nobody is there to scroll, and the last line may be a hazard. */
function useFitted() {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    for (let size = 1.7; element && size > 0.5; size *= 0.94) {
      element.style.fontSize = `${size}em`;
      if (element.scrollHeight <= element.clientHeight) break;
    }
  });
  return box;
}

export function Station({ id, center }: { id: string; center: Center }) {
  const [board, link, time] = [useLive((s) => s.board), useLive((s) => s.link), useNow()];
  const fitted = useFitted();
  const shown = useRef<Alert[]>([]);
  const alerts = alertsOf(board, shown.current, time);
  shown.current = alerts;
  const station = center.stations.find((each) => each.id === id);
  const home = useMemo(() => (station?.point ? [{ id, point: station.point }] : []), [id, station]);
  const name = station?.name ?? id;
  useEffect(() => {
    document.title = `${name} · Toneout`;
  }, [name]);
  return (
    <>
      <header class="house-bar">
        <h1>{name}</h1>
        <PracticeMark center={center} />
        <span class="spacer" />
        {alerts.length > 0 && <time>{clockTime(time, center.timezone)}</time>}
        <ThemeButton />
        <button
          type="button"
          class="quiet"
          aria-label="Sign out"
          onClick={() => confirm("Sign this screen out?") && signOut()}
        >
          <LogOut />
        </button>
      </header>
      {link === "lost" && (
        <Banner tone="alarm">
          <WifiOff /> <b>No connection to dispatch. Calls will not show here: listen to the radio.</b>
        </Banner>
      )}
      <Sound board={board} />
      <main class="house">
        <div class="alerts" ref={fitted}>
          {alerts.map((alert) => (
            <AlertCard key={alert.incident.number} alert={alert} />
          ))}
          {!alerts.length && <Quiet board={board} center={center} time={time} />}
        </div>
        <HouseMap alert={alerts.find((alert) => alert.stage !== "cancelled")} home={home} />
      </main>
    </>
  );
}
