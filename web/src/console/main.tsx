import "../ui";
import "./console.css";
import "./command.css";
import "./call.css";
import "./lists.css";
import "./dialogs.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { useEffect } from "preact/hooks";
import { connect } from "../lib/live";
import type { Center } from "../lib/types";
import { Empty } from "../ui";
import { Banners } from "./Banners";
import { Call } from "./Call";
import { CallForm } from "./CallForm";
import { Calls } from "./Calls";
import { ClosuresDialog } from "./ClosuresDialog";
import { CommandLine } from "./CommandLine";
import { focusCommandLine } from "./commands";
import { Header } from "./Header";
import { HelpDialog } from "./HelpDialog";
import { backToTheLine, onClick, onKeyDown } from "./keys";
import { MapPanel } from "./MapPanel";
import { PaperDialog } from "./PaperDialog";
import { printFromMemory } from "./Printable";
import { Prompts } from "./Prompts";
import { Radio } from "./Radio";
import { SoundDialog } from "./SoundDialog";
import { alarm, caller, calls, center, dialog, link, roster, trouble } from "./state";
import { Takeover } from "./Takeover";
import { TrainingPanel } from "./Training";
import { UnitDialog } from "./UnitDialog";
import { Units } from "./Units";

const DIALOGS = { call: CallForm, help: HelpDialog, paper: PaperDialog, closures: ClosuresDialog, sound: SoundDialog };

function OpenDialog({ center }: { center: Center }) {
  const which = dialog.value;
  useEffect(backToTheLine, [which]);
  if (typeof which === "string") {
    const Shown = DIALOGS[which];
    return <Shown center={center} />;
  }
  const unit = which && roster.value.get(which.unit);
  return unit ? <UnitDialog unit={unit} /> : null;
}

function Desk({ center }: { center: Center }) {
  useEffect(focusCommandLine, []);
  return (
    <main class="desk">
      <CommandLine center={center} />
      <div class="work">
        {center.mark === "training" ? <TrainingPanel /> : <Prompts />}
        <Calls />
      </div>
      <Call />
      <MapPanel />
      <Units />
      <Radio />
      <OpenDialog center={center} />
      <Takeover />
    </main>
  );
}

function Console() {
  return (
    <div class="console" data-down={link.value === "lost" || trouble.value ? "" : undefined}>
      <Header />
      <Banners />
      {center.value ? <Desk center={center.value} /> : <Empty>Connecting to the center…</Empty>}
    </div>
  );
}

// The tab's title is all that shows while another tab is in front.
effect(() => {
  const pending = calls.value.pending.length;
  const news = alarm.value ? "EMERGENCY" : link.value === "lost" ? "NO CONNECTION" : pending && `${pending} pending`;
  document.title = [center.value?.mark === "training" && "TRAINING", news, center.value?.name, "Toneout"]
    .filter(Boolean)
    .join(" · ");
});

// A unit or station sees only its own part of the board, which would make a misleading console.
effect(() => {
  const role = caller.value?.role;
  if (role === "unit" || role === "station") location.replace(role === "unit" ? "/mdc" : "/station");
});

addEventListener("keydown", onKeyDown);
addEventListener("click", onClick);
printFromMemory();
connect();
render(<Console />, document.getElementById("app") as HTMLElement);
