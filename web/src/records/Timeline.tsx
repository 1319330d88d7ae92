import { Square, Volume2 } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Player } from "../radio/player";
import { clockTime, Panel } from "../ui";
import type { IncidentRecord } from "./types";

export const player = new Player();

interface Props {
  record: IncidentRecord;
  moment: number | null;
  /** The line that a link pointed to. */
  linked: number | undefined;
  onMove: (at: number) => void;
  timezone: string;
}

export function Timeline({ record, moment, linked, onMove, timezone }: Props) {
  const [sound, setSound] = useState(player.state);
  useEffect(() => player.subscribe(setSound), []);
  useEffect(() => () => player.stop(), []);
  const reached = record.lines.filter((line) => moment !== null && line.at <= moment);
  const last = reached.at(-1);
  const current = reached.find((line) => line.seq === linked && line.at === last?.at) ?? last;
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    list.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }, [current]);
  const fault = sound.error && (
    <span class="danger" role="alert">
      {sound.error}
    </span>
  );
  return (
    <Panel title="Timeline" class="lines" tools={fault}>
      <ol ref={list}>
        {record.lines.map((line) => (
          <li key={line.seq} data-type={line.type} aria-current={line === current}>
            <button type="button" class="quiet small" title="Show this moment" onClick={() => onMove(line.at)}>
              {clockTime(line.at, timezone)}
            </button>
            <span>
              {line.struck ? <del>{line.text}</del> : line.text} <small class="muted">{line.by}</small>
            </span>
            {line.audio && <Listen name={line.audio} playing={sound.replaying === line.audio} />}
          </li>
        ))}
      </ol>
    </Panel>
  );
}

function Listen({ name, playing }: { name: string; playing: boolean }) {
  const label = playing ? "Stop" : "Listen";
  return (
    <button
      type="button"
      class="small listen"
      aria-label={label}
      title={label}
      onClick={() => (playing ? player.stop() : player.replay(name))}
    >
      {playing ? <Square /> : <Volume2 />}
    </button>
  );
}
