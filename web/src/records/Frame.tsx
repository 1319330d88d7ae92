import "./paper.css";
import type { ComponentChildren } from "preact";
import { useLive } from "../lib/hooks";
import type { Center } from "../lib/types";
import { Banner, Empty, TopBar } from "../ui";

/** The bar and the warnings around the records and reports pages. */
export function Frame({ class: name, children }: { class: string; children: (center: Center) => ComponentChildren }) {
  const center = useLive((state) => state.center);
  const role = useLive((state) => state.caller?.role);
  const lost = useLive((state) => state.link === "lost");
  return (
    <div class={name}>
      <TopBar title={center?.name ?? "Toneout"} access={role}>
        {center?.mark && <span class="tag warn">{center.mark.toUpperCase()}</span>}
      </TopBar>
      {lost && <Banner tone="alarm">No connection to the server. What is shown may be out of date.</Banner>}
      {center ? children(center) : <Empty>Connecting to the center…</Empty>}
    </div>
  );
}
