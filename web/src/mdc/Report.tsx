/** A unit reports an event (10.5.1): the form asks for all that the policy wants said. */
import { useEffect, useState } from "preact/hooks";
import { suggest } from "../lib/api";
import type { Cab } from "./cab";
import { OneOf, sendAndClose } from "./controls";
import { fix } from "./gps";

const ARRIVAL = { onscene: "On scene", responding: "Responding" };
const HELP = { solo: "Handle alone", "more code 2": "More, Code 2", "more code 3": "More, Code 3" };
const TONE = { tone: "Tone out", "no tone": "No tone" };
const TRAFFIC = { "": "Routine", priority: "Priority traffic" };

export function Report({ cab }: { cab: Cab }) {
  const [form, setForm] = useState({
    nature: "",
    place: "",
    arrival: "onscene",
    help: "solo",
    tone: "tone",
    traffic: "",
  });
  const [places, setPlaces] = useState<string[]>([]);
  const set = (name: keyof typeof form) => (value: string) => setForm((known) => ({ ...known, [name]: value }));
  useEffect(() => {
    const over = new AbortController();
    if (form.place.trim().length > 1) suggest(form.place, over.signal).then(setPlaces, () => {});
    return () => over.abort();
  }, [form.place]);
  const here = fix.value?.point.map((degrees) => degrees.toFixed(5)).join(",");
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const what = `field ${cab.unit.id} ${form.arrival} ${form.nature} ${form.place.replaceAll(";", ",").trim() || here}`;
    sendAndClose("Report", [what, form.help, form.tone, form.traffic].filter(Boolean).join("; "));
  };
  return (
    <form onSubmit={submit}>
      <label class="field">
        <span>Nature</span>
        <select required value={form.nature} onChange={(event) => set("nature")(event.currentTarget.value)}>
          <option value="">Choose…</option>
          {cab.center.natures.map(({ code, name }) => (
            <option key={code} value={code}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <label class="field">
        <span>Location</span>
        <input
          list="places"
          maxLength={200}
          required={!here}
          placeholder={here ? "Where we are now" : "Address or intersection"}
          value={form.place}
          onInput={(event) => set("place")(event.currentTarget.value)}
        />
        <datalist id="places">
          {places.map((place) => (
            <option key={place} value={place} />
          ))}
        </datalist>
      </label>
      <OneOf label="Your status" options={ARRIVAL} value={form.arrival} onChange={set("arrival")} />
      <OneOf label="Resources" options={HELP} value={form.help} onChange={set("help")} />
      <div class="pair">
        <OneOf label="Tones" options={TONE} value={form.tone} onChange={set("tone")} />
        <OneOf label="Traffic" options={TRAFFIC} value={form.traffic} onChange={set("traffic")} />
      </div>
      <button type="submit" class="primary">
        Send report
      </button>
    </form>
  );
}
