/** Find an incident, and read, hear, print or play back its record. `#12/340` is entry 340 of incident 12. */

import "../ui";
import "./records.css";
import { signal } from "@preact/signals";
import { render } from "preact";
import { connect } from "../lib/live";
import { Empty } from "../ui";
import { Frame } from "./Frame";
import { Record } from "./Record";
import { Search } from "./Search";

const place = signal(location.hash);
addEventListener("hashchange", () => (place.value = location.hash));

function Records({ timezone }: { timezone: string }) {
  const [number = 0, seq = 0] = place.value.slice(1).split("/").map(Number);
  return (
    <main>
      <Search timezone={timezone} selected={number} />
      {number > 0 ? (
        <Record key={number} number={number} seq={seq} timezone={timezone} />
      ) : (
        <Empty>Choose an incident to see its record.</Empty>
      )}
    </main>
  );
}

connect();
render(
  <Frame class="records">{(center) => <Records timezone={center.timezone} />}</Frame>,
  document.getElementById("app") as HTMLElement,
);
