import { Volume2 } from "lucide-preact";
import { Panel } from "../ui";

export interface Correction {
  word: string;
  say: string;
}

interface Props {
  draft: Correction;
  saved: string;
  onChange: (draft: Correction) => void;
  onHear: (text: string, trying: Correction) => void;
  /** Absent for those who may only listen. */
  onSave: ((correction: Correction) => void) | undefined;
}

/** Enter plays the respelling, so that it can be tried over and over before it is saved. */
export function Editor({ draft, saved, onChange, onHear, onSave }: Props) {
  const [word, say] = [draft.word.trim(), draft.say.trim()];
  const listen = (event: Event) => {
    event.preventDefault();
    onHear(word, { word, say });
  };
  return (
    <Panel title="Pronunciation" class="editor">
      <form onSubmit={listen}>
        <label class="field">
          <span>Name</span>
          <input
            value={draft.word}
            maxLength={80}
            placeholder="Jamacha"
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => onChange({ ...draft, word: event.currentTarget.value })}
          />
        </label>
        <label class="field">
          <span>Say it as</span>
          <input
            id="say"
            value={draft.say}
            maxLength={80}
            placeholder="ham-a-shaw"
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => onChange({ ...draft, say: event.currentTarget.value })}
          />
        </label>
        <button type="submit" disabled={!word}>
          <Volume2 /> Hear it <kbd>Enter</kbd>
        </button>
        <button
          type="button"
          class="primary"
          disabled={!(word && say && onSave)}
          onClick={() => onSave?.({ word, say })}
        >
          Save
        </button>
        <output>{saved}</output>
      </form>
      <p class="muted">
        Spell it the way it sounds, in ordinary letters. It plays here only, never on the air. Screens keep the real
        spelling. {onSave ? "A saved correction applies from the next transmission." : "A supervisor can save it."}
      </p>
    </Panel>
  );
}
