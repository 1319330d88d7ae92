import { computed } from "@preact/signals";
import { CircleHelp, LogOut, NotebookPen, Printer, Volume2, VolumeX, Wifi, WifiOff } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { signOut } from "../lib/api";
import { TopBar } from "../ui";
import { Do } from "./bits";
import { run, tell } from "./commands";
import { blocked, muted } from "./sound";
import { board, caller, center, link, openDialog, second, timeOf } from "./state";

const clock = computed(() => timeOf(second.value));
const level = computed(() => board.value.level ?? "off");
const highActivity = computed(() => board.value.high_activity);

function Tool({ label, onClick, children }: { label: string; onClick: () => void; children: ComponentChildren }) {
  return (
    <button type="button" class="quiet" title={label} aria-label={label} onClick={onClick}>
      {children}
    </button>
  );
}

/** What was typed goes with the person who typed it. */
function leave(): void {
  signOut().then(
    () => sessionStorage.clear(),
    () => tell("Still signed in: the server cannot be reached."),
  );
}

function Conditions() {
  return (
    <>
      <select
        aria-label="Wildland level"
        class={level.value === "off" ? "level muted" : "level warn"}
        value={level.value}
        onChange={({ currentTarget }) => {
          run(`level ${currentTarget.value}`);
          currentTarget.value = level.value; // until the board says otherwise
        }}
      >
        {["off", "low", "medium", "high"].map((each) => (
          <option key={each} value={each}>
            Wildland {each}
          </option>
        ))}
      </select>
      {highActivity.value && (
        <Do line="activity normal" edit class="alarm">
          High activity
        </Do>
      )}
    </>
  );
}

export function Header() {
  const silent = blocked.value || muted.value.length > 0;
  return (
    <TopBar title={center.value?.name ?? "Toneout"} access={caller.value?.role}>
      {center.value?.mark === "practice" && (
        <>
          <span class="tag warn">Practice</span>
          <a href="/mdc" target="_blank" rel="noopener">
            Cab screen
          </a>
          <a href="/station" target="_blank" rel="noopener">
            Station screen
          </a>
        </>
      )}
      <Conditions />
      <span class={link.value === "live" ? "tag ok" : "tag danger"} data-link={link.value}>
        {link.value === "live" ? <Wifi /> : <WifiOff />}
        {{ live: "Live", connecting: "Connecting", lost: "Offline" }[link.value]}
      </span>
      <time class="clock">{clock}</time>
      <span class="tools">
        <Tool label="Sound" onClick={() => openDialog("sound")}>
          {silent ? <VolumeX class="warn" /> : <Volume2 />}
          {muted.value.length > 0 && <span class="warn">Muted</span>}
        </Tool>
        <Tool label="Enter from paper" onClick={() => openDialog("paper")}>
          <NotebookPen />
        </Tool>
        <Tool label="Print the board" onClick={() => print()}>
          <Printer />
        </Tool>
        <Tool label="Help" onClick={() => openDialog("help")}>
          <CircleHelp />
        </Tool>
        {center.value?.mark === "" && (
          <Tool label="Sign out" onClick={leave}>
            {caller.value?.name} <LogOut />
          </Tool>
        )}
      </span>
    </TopBar>
  );
}
