import { Pause, Play } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Assignment, Point, Status } from "../lib/types";
import { CenterMap, type MapUnit } from "../map";
import { clockTime, duration, StatusTag } from "../ui";
import { player } from "./Timeline";
import type { IncidentRecord, Track } from "./types";

const SPEEDS = [1, 10, 60];
const FRAME_MS = 200;

function statusAt(stay: Assignment, at: number): Status | undefined {
  const reached = Object.entries(stay.times).filter(([, time]) => time <= at);
  const status = reached.sort((a, b) => a[1] - b[1]).at(-1)?.[0] as Status | undefined;
  return status === "available" ? undefined : status;
}

function pointAt({ waypoints }: Track, at: number): Point | undefined {
  const next = waypoints.findIndex(([time]) => time > at);
  const [from, to] = [waypoints[next - 1], waypoints[next]];
  if (!from || !to) return (to ?? waypoints.at(-1))?.[1];
  const share = (at - from[0]) / (to[0] - from[0]);
  return [from[1][0] + (to[1][0] - from[1][0]) * share, from[1][1] + (to[1][1] - from[1][1]) * share];
}

interface Props {
  record: IncidentRecord;
  moment: number | null;
  onMove: (at: number) => void;
  timezone: string;
}

export function Playback({ record, moment, onMove, timezone }: Props) {
  const { incident, tracks, lines } = record;
  const [start, end] = [Math.floor(incident.opened), Math.ceil(record.until)];
  const at = moment ?? incident.opened;
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(10);
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => {
      const next = Math.min(end, at + (speed * FRAME_MS) / 1000);
      const said = lines.find((line) => line.audio && at < line.at && line.at <= next);
      if (said && speed === 1) player.replay(said.audio);
      onMove(next);
      setPlaying(next < end);
    }, FRAME_MS);
    return () => clearTimeout(timer);
  }, [playing, at, speed]);
  function toggle() {
    if (at >= end) onMove(start);
    setPlaying(!playing);
  }

  const scene = incident.site.location.point;
  const still = useMemo(() => {
    const points = [...(scene ? [scene] : []), ...tracks.flatMap((track) => track.waypoints.map(([, point]) => point))];
    const calls = scene ? [{ id: incident.number, label: String(incident.number), point: scene, selected: true }] : [];
    return { calls, focus: { key: String(incident.number), points } };
  }, [record]);
  const present = incident.assignments.flatMap((stay, place) => {
    const [status, track] = [statusAt(stay, at), tracks[place]];
    return status && track ? [{ id: stay.unit.id, status, point: pointAt(track, at) }] : [];
  });
  const estimated = incident.assignments.filter((_, place) => tracks[place]?.estimated).map((stay) => stay.unit.id);
  return (
    <section class="panel playback" aria-label="Playback">
      <CenterMap {...still} units={present.filter((unit) => unit.point) as MapUnit[]} />
      <div class="row controls">
        <button type="button" aria-label={playing ? "Pause" : "Play"} onClick={toggle}>
          {playing ? <Pause /> : <Play />}
        </button>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={clockTime(at, timezone)}
          min={0}
          max={end - start}
          value={at - start}
          onInput={(event) => onMove(start + event.currentTarget.valueAsNumber)}
        />
        <time>
          {clockTime(at, timezone)} <span class="muted">+{duration(at - incident.opened)}</span>
        </time>
        <select aria-label="Speed" value={speed} onChange={(event) => setSpeed(Number(event.currentTarget.value))}>
          {SPEEDS.map((each) => (
            <option key={each} value={each}>
              {each === 1 ? "1×, with sound" : `${each}×`}
            </option>
          ))}
        </select>
      </div>
      <p class="row wrap controls present">
        {present.map(({ id, status }) => (
          <StatusTag key={id} status={status} label={id} />
        ))}
        <span class="spacer" />
        {estimated.length > 0 && (
          <small class="muted">No AVL, so positions are estimated: {estimated.join(", ")}</small>
        )}
      </p>
    </section>
  );
}
