import { useSignal } from "@preact/signals";
import { MapPin } from "lucide-preact";
import { Dialog } from "../ui";
import { Do } from "./bits";
import { run } from "./commands";
import { PlaceInput } from "./PlaceInput";
import { closeDialog, closures, picking } from "./state";

export function ClosuresDialog() {
  const road = useSignal("");
  const error = useSignal("");

  async function submit(event: Event) {
    event.preventDefault();
    const answer = await run(`block ${road.value}`);
    error.value = answer.error ?? "";
    if (answer.ok) road.value = "";
  }

  function pick() {
    picking.value = "closure";
    closeDialog();
  }

  return (
    <Dialog title="Road closures" class="form-dialog" onClose={closeDialog}>
      <form onSubmit={submit}>
        <ul class="closures">
          {Object.entries(closures.value).map(([id, { label }]) => (
            <li key={id} class="row">
              <b class="number">{id}</b>
              <span class="spacer">{label}</span>
              <Do line={`unblock ${id}`}>Reopen</Do>
            </li>
          ))}
        </ul>
        <PlaceInput label="Road to close" placeholder="A block, a street, or Main St from 1st to 3rd" text={road} />
        {error.value && (
          <p class="callout danger" role="alert">
            {error.value}
          </p>
        )}
        <div class="row">
          <span class="muted spacer">Routes avoid a closed road at once.</span>
          <button type="button" onClick={pick}>
            <MapPin /> Pick on map
          </button>
          <button type="submit" class="primary">
            Close road
          </button>
        </div>
      </form>
    </Dialog>
  );
}
