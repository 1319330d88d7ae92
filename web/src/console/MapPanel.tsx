import { Construction, Expand, Layers } from "lucide-preact";
import { CenterMap } from "../map";
import { Panel } from "../ui";
import { CoverageNote, coverage, coverageOf } from "./Coverage";
import { run } from "./commands";
import { hydrants } from "./Nearby";
import { callMarks, candidateMarks, closureLines, focus, picked, route, stationMarks, unitMarks } from "./onMap";
import { center, closures, layout, openDialog, picking, select, toggleLayout } from "./state";

function PickNote({ purpose }: { purpose: NonNullable<typeof picking.value> }) {
  const [verb, line] =
    purpose === "closure" ? ["Close the road", "block"] : [`Pin call ${purpose.incident}`, `pin ${purpose.incident}`];
  async function confirm() {
    const answer = await run(`${line} ${picked.value?.map((degrees) => degrees.toFixed(6))}`);
    if (answer.ok) picking.value = null;
  }
  return (
    <div class="map-note">
      <div class="row">
        {picked.value ? (
          <button type="button" class="small primary" onClick={confirm}>
            {verb} here
          </button>
        ) : (
          <b>{verb}: click the place on the map</b>
        )}
        <button type="button" class="small" onClick={() => (picking.value = null)}>
          Cancel
        </button>
      </div>
    </div>
  );
}

export function MapPanel() {
  const closed = Object.keys(closures.value).length;
  const covering = coverageOf.value !== null;
  const size = covering || picking.value !== null ? "map" : layout.value;
  const tools = (
    <>
      <span class="spacer" />
      <button
        type="button"
        class="small quiet"
        aria-pressed={covering}
        onClick={() => (coverageOf.value = covering ? null : "")}
      >
        <Layers /> Coverage
      </button>
      <button type="button" class="small quiet" onClick={() => openDialog("closures")}>
        <Construction /> Closures {closed > 0 && <span class="tag danger">{closed}</span>}
      </button>
      <button
        type="button"
        class="small quiet"
        aria-pressed={layout.value === "map"}
        onClick={() => toggleLayout("map")}
      >
        <Expand /> Large
      </button>
    </>
  );
  return (
    <Panel title="Map" class={`map-panel ${{ both: "", lists: "covered", map: "large" }[size]}`} tools={tools}>
      <CenterMap
        revision={center.value}
        calls={callMarks.value}
        units={unitMarks.value}
        stations={stationMarks.value}
        hydrants={hydrants.value}
        candidates={candidateMarks.value}
        closures={closureLines.value}
        route={route.value}
        coverage={coverage.value?.areas}
        focus={focus.value}
        onCall={select}
        onUnit={(unit) => openDialog({ unit })}
        onPick={picking.value ? ([lat, lon]) => (picked.value = [lat, lon]) : undefined}
      >
        {picking.value ? <PickNote purpose={picking.value} /> : covering && <CoverageNote />}
      </CenterMap>
    </Panel>
  );
}
