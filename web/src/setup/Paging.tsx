import { useEffect, useState } from "preact/hooks";
import { get, post } from "../lib/api";
import { useLive } from "../lib/hooks";
import { Empty, Panel } from "../ui";

interface Target {
  name: string;
  kind: "apprise" | "webhook";
  units: string[];
  details: boolean;
  waiting: number;
  fault: string;
}

interface Tested {
  delivered: boolean;
  reason: string;
}

const REFRESH_MS = 3000;

/** Who is paged for which units, and a test page for each. */
export function Paging() {
  const [targets, setTargets] = useState<Target[] | null>(null);
  const mark = useLive((state) => state.center?.mark);
  useEffect(() => {
    const load = () => get<Target[]>("/api/paging/targets").then(setTargets, () => {});
    load();
    const timer = setInterval(load, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <Panel title="Paging targets" tools={<span class="muted">Listed under [paging.targets] in center.toml</span>}>
      <table class="rows">
        <thead>
          <tr>
            <th>Target</th>
            <th>Kind</th>
            <th>Units</th>
            <th>Patient details</th>
            <th>State</th>
            <th class="action">Test</th>
          </tr>
        </thead>
        <tbody>
          {targets?.map((target) => (
            <Row key={target.name} {...target} />
          ))}
        </tbody>
      </table>
      {targets?.length === 0 && <Empty>{mark ? `A ${mark} center pages nobody.` : "Nobody is paged."}</Empty>}
    </Panel>
  );
}

function Row({ name, kind, units, details, waiting, fault }: Target) {
  const [test, setTest] = useState<Tested | "sending" | null>(null);
  const sendTest = () => {
    setTest("sending");
    const failed = (error: Error) => setTest({ delivered: false, reason: error.message });
    post<Tested>("/api/paging/test", { target: name }).then(setTest, failed);
  };
  return (
    <tr>
      <td>{name}</td>
      <td>
        <span class="tag">{kind === "apprise" ? "Apprise" : "Webhook"}</span>
      </td>
      <td>{units.join(", ") || "none"}</td>
      <td>{details ? "included" : "left out"}</td>
      <td>
        <span class={fault || waiting ? "tag warn" : "tag"}>
          {fault ? "set up wrong" : waiting ? `${waiting} waiting` : "none waiting"}
        </span>{" "}
        {fault}
      </td>
      <td class="action">
        <span role="status">
          {test === "sending" && "Sending… "}
          {test && test !== "sending" && (test.delivered ? "Delivered " : `Not delivered: ${test.reason} `)}
        </span>
        <button type="button" disabled={test === "sending"} onClick={sendTest}>
          Send test page
        </button>
      </td>
    </tr>
  );
}
