import { Maximize } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { theme } from "../ui";
import { loadBasemap } from "./basemap";
import type { Engine, View } from "./engine";
import type { Focus, Handlers, Marks } from "./marks";
import "./map.css";

const RETRY_MS = 5000;
const NO_WEBGL = "This browser cannot draw the map, because WebGL is off. Everything else works without it.";
const NO_STREETS = "The map could not be loaded. Trying again…";

let webGl: boolean | undefined;

function hasWebGl(): boolean {
  if (webGl === undefined) {
    const context = document.createElement("canvas").getContext("webgl2");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    webGl = context !== null;
  }
  return webGl;
}

/** Starts the map, again for another theme, and keeps trying while the server is away. */
function useEngine(revision: unknown) {
  const container = useRef<HTMLDivElement>(null);
  const view = useRef<View | undefined>(undefined);
  const [engine, setEngine] = useState<Engine | null>(null);
  const [fault, setFault] = useState(hasWebGl() ? "" : NO_WEBGL);
  const look = theme.value;
  useEffect(() => {
    let [gone, retry] = [false, 0];
    let started: Engine | undefined;
    async function start() {
      try {
        const [module, basemap] = await Promise.all([
          import("./engine"),
          loadBasemap(),
          document.fonts.load("700 11px Inter").catch(() => undefined),
        ]);
        if (gone || !container.current) return;
        started = new module.Engine(container.current, basemap, look, view.current);
        await started.ready;
        if (gone) return;
        setEngine(started);
        setFault("");
      } catch {
        if (gone) return;
        setFault(NO_STREETS);
        retry = window.setTimeout(start, RETRY_MS);
      }
    }
    if (hasWebGl()) start();
    return () => {
      gone = true;
      clearTimeout(retry);
      setEngine(null);
      view.current = started?.view ?? view.current;
      started?.remove();
    };
  }, [look, revision]);
  return { container, engine, fault };
}

interface Props extends Marks, Handlers {
  focus?: Focus | undefined;
  /** Change it to load the streets again, after the center was edited. */
  revision?: unknown;
  /** Laid over the map. */
  children?: ComponentChildren;
}

/** The center's own streets, with marks on them. It fills its parent. */
export function CenterMap({ focus, revision, onPick, onCall, onUnit, children, ...marks }: Props) {
  const { container, engine, fault } = useEngine(revision);
  const shown = useRef<string | undefined>(undefined);
  useEffect(() => {
    if (!engine) return;
    engine.handlers = { onPick, onCall, onUnit };
    engine.draw(marks);
    if (focus && focus.key !== shown.current) engine.show(focus.points);
    shown.current = focus?.key;
  });
  return (
    <div class="map" data-picking={onPick ? "" : undefined}>
      <div class="map-canvas" ref={container} />
      {fault && <p class="map-fault">{fault}</p>}
      {engine && (
        <button
          type="button"
          class="map-whole"
          title="Whole area"
          aria-label="Whole area"
          onClick={() => engine.show([])}
        >
          <Maximize />
        </button>
      )}
      {engine?.basemap.attribution && <small class="map-credit">{engine.basemap.attribution}</small>}
      {children}
    </div>
  );
}
