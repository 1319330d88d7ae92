/** Hear how the voice says a name, and correct it. */

import "../ui";
import "./pronounce.css";
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { get, post } from "../lib/api";
import { useLive } from "../lib/hooks";
import { connect } from "../lib/live";
import { Player } from "../radio/player";
import { Banner, Empty, Panel, TopBar } from "../ui";
import { type Correction, Editor } from "./Editor";
import { Names } from "./Names";

interface Listing {
  entries: Record<string, string>;
  faults: string[];
}

interface HardName {
  word: string;
  why: string;
  example: string;
}

const PATH = "/api/pronunciations";
const player = new Player();

function hear(text: string, trying?: Correction) {
  const headers = { "Content-Type": "application/json" };
  player.play(`${PATH}/hear`, { method: "POST", headers, body: JSON.stringify({ text, trying }) }, text);
}

function Page() {
  const center = useLive((state) => state.center);
  const role = useLive((state) => state.caller?.role);
  const [listing, setListing] = useState<Listing>({ entries: {}, faults: [] });
  const [likely, setLikely] = useState<HardName[] | null>(null);
  const [draft, setDraft] = useState<Correction>({ word: "", say: "" });
  const [error, setError] = useState("");
  const [saved, setSaved] = useState("");
  const fail = (thrown: Error) => setError(thrown.message);

  useEffect(() => {
    get<Listing>(PATH).then(setListing, fail);
    get<HardName[]>(`${PATH}/likely`).then(setLikely, fail);
    return player.subscribe((state) => (state.error || state.replaying) && setError(state.error));
  }, []);

  const save = (correction: Correction) =>
    post<Listing>(PATH, correction).then((answer) => {
      setListing(answer);
      setError("");
      setSaved(`${correction.word} is now said as ${correction.say || "it is written"}.`);
      setDraft({ word: "", say: "" });
    }, fail);
  const edit = (word: string) => {
    setDraft({ word, say: listing.entries[word] ?? "" });
    document.getElementById("say")?.focus();
  };

  const corrected = Object.entries(listing.entries).sort(([a], [b]) => a.localeCompare(b));
  const known = new Set(corrected.map(([word]) => word.toLowerCase()));
  const unchecked = likely?.filter(({ word }) => !known.has(word.toLowerCase()));
  const mayEdit = role === "supervisor";
  return (
    <>
      <TopBar title={center?.name ?? "Toneout"} access={role} />
      {[error, ...listing.faults].filter(Boolean).map((fault) => (
        <Banner key={fault} tone="warn">
          {fault}
        </Banner>
      ))}
      <main class="pronounce">
        <Editor draft={draft} onChange={setDraft} onHear={hear} onSave={mayEdit ? save : undefined} saved={saved} />
        <Panel title="Names to check" tools={<span class="muted">guessed from their spelling, likeliest first</span>}>
          {unchecked?.length ? (
            <Names
              headings={["Name", "As in", "Listen for"]}
              rows={unchecked.map(({ word, example, why }) => [word, example, why])}
              onHear={hear}
              onEdit={edit}
            />
          ) : (
            <Empty>{unchecked ? "No name on the map looks hard to say." : "Reading the map…"}</Empty>
          )}
        </Panel>
        <Panel title="Corrected">
          {corrected.length ? (
            <Names
              headings={["Name", "Said as"]}
              rows={corrected}
              onHear={hear}
              onEdit={edit}
              onRemove={mayEdit ? (word) => save({ word, say: "" }) : undefined}
            />
          ) : (
            <Empty>Nothing has been corrected yet.</Empty>
          )}
        </Panel>
      </main>
    </>
  );
}

connect();
render(<Page />, document.getElementById("app") ?? document.body);
