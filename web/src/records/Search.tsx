import { useState } from "preact/hooks";
import { post } from "../lib/api";
import { calendarDay, clockTime, Empty, Panel } from "../ui";
import { useLoaded } from "./loading";
import type { Summary } from "./types";

const PAGE = 100;
const FIELDS = [
  ["address", "Address or place", "text"],
  ["unit", "Unit", "text"],
  ["text", "Words, or incident number", "text"],
  ["first", "From", "date"],
  ["last", "Through", "date"],
] as const;

export function Search({ timezone, selected }: { timezone: string; selected: number }) {
  const [wanted, setWanted] = useState<{ offset: number; text?: string }>({ offset: 0 });
  const { value: found, error } = useLoaded(wanted, (signal) =>
    post<Summary[]>("/api/records/search", { ...wanted, limit: PAGE }, signal),
  );
  const number = wanted.text?.match(/^\s*#?(\d{1,9})\s*$/)?.[1];
  function search(event: Event) {
    event.preventDefault();
    const given = [...new FormData(event.currentTarget as HTMLFormElement)].filter(([, value]) => value);
    setWanted({ ...Object.fromEntries(given), offset: 0 });
  }
  const turn = (pages: number) => setWanted({ ...wanted, offset: wanted.offset + pages * PAGE });
  return (
    <Panel title="Incidents" class="search">
      <form onSubmit={search}>
        {FIELDS.map(([name, label, type]) => (
          <label key={name} class={`field ${name}`}>
            <span>{label}</span>
            <input name={name} {...{ type: type as "text" }} maxLength={100} autocomplete="off" />
          </label>
        ))}
        <button type="submit" class="primary">
          Search
        </button>
      </form>
      {error && (
        <p class="empty danger" role="alert">
          {error}
        </p>
      )}
      <ol aria-label="Found">
        {number && (
          <li>
            <a href={`#${number}`}>
              <b>Open incident {number}</b>
            </a>
          </li>
        )}
        {found?.map((each) => (
          <li key={each.number}>
            <a href={`#${each.number}`} aria-current={each.number === selected}>
              <span class="row">
                <b class="clip">
                  {each.number} · {each.nature_name}
                </b>
                <span class="spacer" />
                <time class="muted">
                  {calendarDay(each.opened, timezone)} {clockTime(each.opened, timezone).slice(0, 5)}
                </time>
              </span>
              <span class="clip">
                {each.closed === null && <span class="tag warn">Open</span>} {each.address}{" "}
                <span class="muted">{each.units.join(" ")}</span>
              </span>
            </a>
          </li>
        ))}
      </ol>
      {found?.length === 0 && !number && <Empty>No incident matches.</Empty>}
      {(wanted.offset > 0 || found?.length === PAGE) && (
        <p class="row pages">
          <button type="button" disabled={!wanted.offset} onClick={() => turn(-1)}>
            Newer
          </button>
          <button type="button" disabled={found?.length !== PAGE} onClick={() => turn(1)}>
            Older
          </button>
        </p>
      )}
    </Panel>
  );
}
