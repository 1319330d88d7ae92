import { Check, Clock, Printer, X } from "lucide-preact";
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { calendarDay, clockTime, Dialog, duration, Tabs } from "../ui";
import type { Debrief, Finding, Verdict } from "./progress";

const TABS = ["To work on", "Every clause"] as const;
const VERDICTS = {
  met: { look: "ok", Icon: Check },
  late: { look: "warn", Icon: Clock },
  missed: { look: "danger", Icon: X },
};

function Mark({ verdict, count }: { verdict: Verdict; count?: number }) {
  const { look, Icon } = VERDICTS[verdict];
  return (
    <span class={`tag ${count === 0 ? "" : look}`}>
      <Icon /> {count} {verdict}
    </span>
  );
}

/** What is between backticks was typed. */
const withCode = (text: string) =>
  text.split("`").map((part, index) => (index % 2 ? <code key={part}>{part}</code> : part));

const needsWork = ({ verdict, corrected }: Finding) => verdict !== "met" || corrected;

function Row({ finding }: { finding: Finding }) {
  const { rule, verdict, title, at, took, limit, heard, book, note } = finding;
  const whole = needsWork(finding);
  return (
    <tr data-verdict={verdict}>
      <td>
        <Mark verdict={verdict} />
      </td>
      <td>{rule !== "statuses" && rule}</td>
      <td>{duration(at)}</td>
      <td>
        <b>{title}</b> {!whole && book && <code class="muted">{book}</code>}
        {whole && heard && <p class="muted">{heard}</p>}
        {note && <p class={whole ? "" : "muted"}>{withCode(note)}</p>}
        {whole && book && (
          <p>
            The book: <code>{book}</code>
          </p>
        )}
      </td>
      <td>{took !== null && duration(Math.round(took))}</td>
      <td>{limit !== null && duration(limit)}</td>
    </tr>
  );
}

interface Props {
  debrief: Debrief;
  timezone: string | undefined;
}

function Sheet({ debrief, timezone, onPrint }: Props & { onPrint?: () => void }) {
  const { center, began, seconds, complete, counts, left_out } = debrief;
  const toWorkOn = debrief.sections
    .map(({ policy, findings }) => ({ policy, findings: findings.filter(needsWork) }))
    .filter(({ findings }) => findings.length);
  const choosing = onPrint && toWorkOn.length > 0;
  const [tab, setTab] = useState<(typeof TABS)[number]>("To work on");
  const sections = choosing && tab === "To work on" ? toWorkOn : debrief.sections;
  return (
    <div class="debrief">
      <p class="row wrap score">
        {(Object.keys(VERDICTS) as Verdict[]).map((verdict) => (
          <Mark key={verdict} verdict={verdict} count={counts[verdict]} />
        ))}
        <span class="spacer muted">
          {center} · {calendarDay(began, timezone)} {clockTime(began, timezone)} ·{" "}
          {complete ? "took" : "ended early, at"} {duration(Math.round(seconds))}
        </span>
        {onPrint && (
          <button type="button" onClick={onPrint}>
            <Printer /> Print
          </button>
        )}
      </p>
      {choosing && <Tabs tabs={TABS} current={tab} onChange={setTab} />}
      {sections.length ? (
        <table>
          <thead>
            <tr>
              {["Result", "Clause", "At", "What the book wants", "Took", "Allowed"].map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          {sections.map(({ policy, findings }) => (
            <tbody key={policy}>
              <tr>
                <th colSpan={6} scope="rowgroup">
                  {policy}
                </th>
              </tr>
              {findings.map((finding) => (
                <Row key={JSON.stringify(finding)} finding={finding} />
              ))}
            </tbody>
          ))}
        </table>
      ) : (
        <p>Nothing had fallen due yet.</p>
      )}
      {left_out.length > 0 && <p class="muted">Steps left out of the scenario. {left_out.join(" ")}</p>}
    </div>
  );
}

/** While it is open, printing gives the debrief in place of the board. */
export function DebriefDialog({ onClose, ...props }: Props & { onClose: () => void }) {
  const title = `Training debrief: ${props.debrief.title}`;
  useEffect(() => {
    const paper = document.body.appendChild(document.createElement("div"));
    paper.className = "printable debrief-paper";
    render(
      <>
        <h1>{title}</h1>
        <Sheet {...props} />
      </>,
      paper,
    );
    return () => paper.remove();
  }, [props.debrief]);
  return (
    <Dialog title={title} class="debrief-dialog" onClose={onClose}>
      <Sheet {...props} onPrint={() => print()} />
    </Dialog>
  );
}
