import { useSignal } from "@preact/signals";
import type { Center } from "../lib/types";
import { Dialog, remembered } from "../ui";
import { remember, run } from "./commands";
import { LinePreview, PlacePreview } from "./LinePreview";
import { PlaceInput } from "./PlaceInput";
import { closeDialog } from "./state";

// Kept until the call is opened, so that the form can be left for an emergency and come back to.
const place = remembered("form.place", "", "tab");
const nature = remembered("form.nature", "", "tab");
const remark = remembered("form.remark", "", "tab");

function clearCallForm(): void {
  [place.value, nature.value, remark.value] = ["", "", ""];
}

/** A new call, for those who do not know the commands. The location comes first, as it does from a caller. */
export function CallForm({ center }: { center: Center }) {
  const error = useSignal("");
  const [where, said] = [place.value.replaceAll(";", ",").trim(), remark.value.trim()];
  const line = nature.value && where ? `new ${nature.value} ${where}${said && `; ${said}`}` : "";

  async function submit(event: Event) {
    event.preventDefault();
    if (!line) return;
    remember(line);
    const answer = await run(line);
    error.value = answer.ok ? "" : `${answer.unsure ? "Not confirmed" : "Refused"}. ${answer.error}`;
    if (!answer.ok) return;
    clearCallForm();
    closeDialog();
  }

  return (
    <Dialog title="New call" class="form-dialog" onClose={closeDialog}>
      <form onSubmit={submit}>
        <PlaceInput label="Location" placeholder="Address, block, intersection or place" text={place} />
        <label class="field">
          <span>Nature</span>
          <select
            required
            aria-label="Nature"
            value={nature.value}
            onChange={(event) => (nature.value = event.currentTarget.value)}
          >
            <option value="">Choose…</option>
            {center.natures
              .toSorted((a, b) => a.name.localeCompare(b.name))
              .map(({ code, name }) => (
                <option key={code} value={code}>
                  {name} ({code})
                </option>
              ))}
          </select>
        </label>
        <label class="field">
          <span>Remark, said in the dispatch</span>
          <input
            autocomplete="off"
            value={remark.value}
            onInput={(event) => (remark.value = event.currentTarget.value)}
          />
        </label>
        {line ? <LinePreview line={line} /> : <PlacePreview text={where} />}
        {error.value && (
          <p class="callout danger" role="alert">
            {error.value}
          </p>
        )}
        <div class="row">
          <code class="muted clip spacer">{line}</code>
          <button type="button" class="quiet" onClick={clearCallForm}>
            Clear
          </button>
          <button type="submit" class="primary">
            Open call <kbd>Enter</kbd>
          </button>
        </div>
      </form>
    </Dialog>
  );
}
