import { useEffect, useState } from "preact/hooks";
import { get } from "../lib/api";
import { useNow } from "../lib/hooks";
import { duration, Empty, Panel } from "../ui";

interface Device {
  protocol: "modem" | "osmand";
  id: string;
  unit: string;
  heard: number | null;
  fault: string;
}

const REFRESH_MS = 3000;

/** For whoever installs a modem: whether it is heard, and why its reports are not used. */
export function Devices() {
  const [devices, setDevices] = useState<Device[] | null>(null);
  const now = useNow();
  useEffect(() => {
    const load = () => get<Device[]>("/api/avl/devices").then(setDevices, () => {});
    load();
    const timer = setInterval(load, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <Panel title="AVL devices" tools={<span class="muted">Registered under [avl] in center.toml</span>}>
      <table class="rows">
        <thead>
          <tr>
            <th>Unit</th>
            <th>Device</th>
            <th>Kind</th>
            <th>Last heard</th>
            <th>Last report</th>
          </tr>
        </thead>
        <tbody>
          {devices?.map(({ protocol, id, unit, heard, fault }) => (
            <tr key={`${protocol} ${id}`}>
              <td>{unit}</td>
              <td>{id}</td>
              <td>{protocol === "modem" ? "Modem" : "OsmAnd app"}</td>
              <td>{heard === null ? "not since the server started" : `${duration(Math.max(0, now - heard))} ago`}</td>
              <td>{heard !== null && <span class={fault ? "tag warn" : "tag ok"}>{fault || "good"}</span>}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {devices?.length === 0 && <Empty>No device is registered or has been heard.</Empty>}
    </Panel>
  );
}
