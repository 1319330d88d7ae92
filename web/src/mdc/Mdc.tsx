import { LocateFixed, LocateOff, Menu } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { Elapsed, PracticeMark } from "../field/parts";
import { useLive } from "../lib/hooks";
import type { Center, Unit } from "../lib/types";
import { StatusTag } from "../ui";
import { Buttons } from "./Buttons";
import { CabMap } from "./CabMap";
import { Call, Idle } from "./Call";
import { type Cab, openSheet, useCab } from "./cab";
import { chime } from "./chime";
import { EmergencyButton } from "./controls";
import { fix, sendPositions } from "./gps";
import { Notices } from "./Notices";
import { openOutbox } from "./outbox";
import { Sheets } from "./Sheets";

function Header({ cab: { unit, center, status, since } }: { cab: Cab }) {
  return (
    <header class="cab-bar">
      <button type="button" class="quiet" aria-label="Menu" onClick={() => openSheet("menu")}>
        <Menu />
      </button>
      <h1>
        <span class="cab-name">{unit.name}</span>
        <span class="cab-id">{unit.id}</span>
      </h1>
      <span class="cab-status" role="status">
        <StatusTag status={status} />
      </span>
      <span class="cab-timer muted">{since !== null && status !== "available" && <Elapsed since={since} />}</span>
      <span class="spacer" />
      <PracticeMark center={center} />
      {!center.mark && <Gps />}
      <EmergencyButton />
    </header>
  );
}

function Gps() {
  return (
    <span class={`cab-gps ${fix.value ? "muted" : "warn"}`} title={fix.value ? "Sending position" : "No position"}>
      {fix.value ? <LocateFixed /> : <LocateOff />} <span>{fix.value ? "GPS" : "No GPS"}</span>
    </span>
  );
}

function useChime(): void {
  const latest = useLive((s) => s.messages.at(-1)?.seq ?? 0);
  const heard = useRef(latest);
  useEffect(() => {
    if (latest > heard.current) chime();
    heard.current = latest;
  }, [latest]);
}

function Screen({ unit, center }: { unit: Unit; center: Center }) {
  const cab = useCab(unit, center);
  useEffect(() => openOutbox(unit.id), [unit.id]);
  // A practice town is not where this device is.
  useEffect(() => (center.mark ? undefined : sendPositions()), [center.mark]);
  useEffect(() => {
    document.title = `${unit.name} · Toneout`;
  }, [unit.name]);
  useChime();
  // On a phone the map may have been left in view, and a call, a new address or a hazard must not arrive out of sight.
  const main = useRef<HTMLElement>(null);
  const hazards = cab.incident?.remarks.filter(({ kind }) => kind === "safety").length;
  useEffect(() => {
    for (const scrolled of [main.current, main.current?.firstElementChild]) scrolled?.scrollTo(0, 0);
  }, [cab.incident?.number, cab.incident?.site.location.label, hazards]);
  return (
    <>
      <Header cab={cab} />
      <Notices cab={cab} />
      <main class="cab" ref={main}>
        {cab.incident ? <Call key={cab.incident.number} cab={cab} incident={cab.incident} /> : <Idle cab={cab} />}
        <CabMap cab={cab} />
      </main>
      <Buttons cab={cab} />
      <Sheets cab={cab} />
    </>
  );
}

export function Mdc({ id, center }: { id: string; center: Center }) {
  const unit = center.units.find((each) => each.id === id);
  if (unit) return <Screen unit={unit} center={center} />;
  return (
    <main class="waiting">
      <h1>{id} is no longer on the roster</h1>
    </main>
  );
}
