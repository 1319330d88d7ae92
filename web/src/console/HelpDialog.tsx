import { useSignal } from "@preact/signals";
import { Fragment } from "preact";
import type { Center } from "../lib/types";
import { Dialog, STATUS_WORDS, StatusTag, type UnitStatus } from "../ui";
import { Section } from "./bits";
import { compose } from "./commands";
import { KEYS } from "./keys";
import { closeDialog } from "./state";

export function HelpDialog({ center }: { center: Center }) {
  const wanted = useSignal("");
  const fits = (...texts: string[]) => texts.join(" ").toLowerCase().includes(wanted.value.trim().toLowerCase());
  const aliases = Object.entries(center.aliases).map(([name, words]) => ({
    name,
    usage: name,
    help: `Short for ${words}`,
  }));
  return (
    <Dialog title="Commands and keys" class="help" onClose={closeDialog}>
      <div>
        <input
          type="search"
          aria-label="Find a command"
          placeholder="Find a command or nature"
          value={wanted.value}
          onInput={(event) => (wanted.value = event.currentTarget.value)}
        />
        <p class="muted">N is a call's number and U a unit. Free text follows a semicolon.</p>
        <table>
          <tbody>
            {[...center.verbs, ...aliases]
              .filter(({ usage, help }) => fits(usage, help))
              .map(({ name, usage, help }) => (
                <tr key={usage}>
                  <td>
                    <button type="button" class="link" onClick={() => compose(`${name} `)}>
                      <code>{usage}</code>
                    </button>
                  </td>
                  <td>{help}</td>
                </tr>
              ))}
          </tbody>
        </table>
      </div>
      <div>
        <Section title="Keys">
          <dl class="keys">
            {KEYS.map(([key, meaning]) => (
              <Fragment key={key}>
                <dt>
                  <kbd>{key}</kbd>
                </dt>
                <dd>{meaning}</dd>
              </Fragment>
            ))}
          </dl>
        </Section>
        <Section title="Statuses">
          <p class="row wrap">
            {Object.keys(STATUS_WORDS).map((status) => (
              <StatusTag key={status} status={status as UnitStatus} />
            ))}
          </p>
        </Section>
        <Section title="Natures">
          <dl class="keys">
            {center.natures
              .filter(({ code, name }) => fits(code, name))
              .map(({ code, name, needs }) => (
                <Fragment key={code}>
                  <dt>
                    <code>{code}</code>
                  </dt>
                  <dd>
                    {name} <span class="muted">{needs}</span>
                  </dd>
                </Fragment>
              ))}
          </dl>
        </Section>
      </div>
    </Dialog>
  );
}
