import "../ui";
import "./setup.css";
import { render } from "preact";
import { useState } from "preact/hooks";
import { useLive } from "../lib/hooks";
import { connect } from "../lib/live";
import { Banner, Empty, Tabs, TopBar } from "../ui";
import { Devices } from "./Devices";
import { Editor } from "./Editor";
import { Paging } from "./Paging";
import { PLACES, RUN_CARDS, UNITS } from "./tables";

const TABLES = { Units: UNITS, "Run cards": RUN_CARDS, "Places and hazards": PLACES };
const TABS = ["Units", "Run cards", "Places and hazards", "AVL", "Paging"] as const;

function Setup() {
  const center = useLive((state) => state.center);
  const role = useLive((state) => state.caller?.role);
  const lost = useLive((state) => state.link === "lost");
  const [tab, setTab] = useState<(typeof TABS)[number]>("Units");
  return (
    <div class="setup">
      <TopBar title={center?.name ?? "Toneout"} access={role}>
        {center?.mark && <span class="tag warn">{center.mark.toUpperCase()}</span>}
      </TopBar>
      {lost && <Banner tone="alarm">No connection to the server. Nothing can be saved until it is back.</Banner>}
      {role === "supervisor" ? (
        <main>
          <Tabs tabs={TABS} current={tab} onChange={setTab} />
          {tab === "AVL" ? <Devices /> : tab === "Paging" ? <Paging /> : <Editor key={tab} table={TABLES[tab]} />}
        </main>
      ) : (
        <Empty>{role ? "Setup is for supervisors." : "Connecting to the center…"}</Empty>
      )}
    </div>
  );
}

connect();
render(<Setup />, document.getElementById("app") as HTMLElement);
