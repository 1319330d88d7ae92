import { Siren } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Prompt } from "../lib/types";
import { Elapsed, joined } from "./bits";
import { run } from "./commands";
import { Say } from "./Prompts";
import { alarm, incidents, select, setAside } from "./state";

function Alarm({ prompt }: { prompt: Prompt }) {
  const element = useRef<HTMLDialogElement>(null);
  const [failure, setFailure] = useState("");
  const incident = incidents.value[prompt.incident ?? 0];

  // The focus is on no button, so that an Enter or a space meant for the command line acknowledges nothing.
  function show() {
    element.current?.showModal();
    element.current?.focus();
  }
  useLayoutEffect(() => {
    const dialog = element.current;
    show();
    return () => dialog?.close();
  }, []);

  async function acknowledge() {
    select(prompt.incident);
    setFailure((await run(`ack ${prompt.id}`)).error ?? "");
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "F4" || event.key === "Escape") event.preventDefault();
    if (event.key === "F4" && !event.repeat) acknowledge();
  }

  return (
    <dialog
      ref={element}
      class="takeover"
      role="alertdialog"
      aria-label="Emergency traffic"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onClose={() => element.current?.isConnected && show()}
    >
      <h2>
        <Siren /> {prompt.kind === "emergency" ? "Emergency traffic" : "Possible mayday heard"}
      </h2>
      <p class="what">{prompt.text}</p>
      {incident && (
        <p>
          {joined(
            `Call ${incident.number}`,
            incident.nature.name,
            incident.site.location.label,
            incident.site.zone.control,
          )}
        </p>
      )}
      <Say words={prompt.say} />
      <p>
        <Elapsed since={prompt.opened} /> without acknowledgment
      </p>
      <button type="button" onClick={acknowledge}>
        Acknowledge <kbd>F4</kbd>
      </button>
      {failure && (
        <p>
          Not acknowledged. {failure}{" "}
          <button type="button" class="small" onClick={() => (setAside.value = [...setAside.value, prompt.id])}>
            Show the board
          </button>
        </p>
      )}
    </dialog>
  );
}

/** Covers every console until somebody acknowledges. */
export function Takeover() {
  return alarm.value ? <Alarm key={alarm.value.id} prompt={alarm.value} /> : null;
}
