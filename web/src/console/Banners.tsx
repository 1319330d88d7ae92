import { computed } from "@preact/signals";
import { DatabaseZap, Lightbulb, TriangleAlert, VolumeX, WifiOff, X } from "lucide-preact";
import { live } from "../lib/live";
import { Banner, remembered } from "../ui";
import { compose, discard, resend, unconfirmed } from "./commands";
import { blocked, player, soundError } from "./sound";
import { board, center, link, refusal, timeOf, trouble } from "./state";
import { TrainingBanner } from "./Training";

const PrintButton = () => (
  <button type="button" class="small" onClick={() => print()}>
    Print the board
  </button>
);

function Outage() {
  if (link.value === "lost") {
    const { heard } = live();
    return (
      <Banner tone="alarm">
        <WifiOff /> <b>NO CONNECTION</b>
        <span class="spacer">
          {heard !== null && `The board is as it stood at ${timeOf(heard)}. `}
          {refusal.value} Dispatch by voice and on paper. Reconnecting…
        </span>
        <PrintButton />
      </Banner>
    );
  }
  if (!trouble.value) return null;
  return (
    <Banner tone="alarm">
      <DatabaseZap /> <b>NOTHING CAN BE SAVED OR SENT</b>
      <span class="spacer">{trouble.value} Dispatch by voice and on paper.</span>
      <PrintButton />
    </Banner>
  );
}

/** Never retried by itself: after an outage the call may already have gone out by voice. */
function Unconfirmed() {
  if (!unconfirmed.value.length) return null;
  return (
    <section class="unconfirmed" aria-label="Not confirmed">
      {unconfirmed.value.map((each) => (
        <Banner key={each.key} tone="warn">
          <TriangleAlert /> <b>NOT CONFIRMED</b> <time>{timeOf(each.at)}</time>
          <code class="spacer" title={each.error}>
            {each.line}
          </code>
          <button type="button" class="small" title="Safe: it is never done twice" onClick={() => resend(each)}>
            Send again
          </button>
          {each.made === undefined && (
            <button
              type="button"
              class="small"
              title="Record it at the time when it was typed, and air nothing"
              onClick={() => resend({ ...each, made: each.at })}
            >
              Record only
            </button>
          )}
          <button type="button" class="small" onClick={() => discard(each)}>
            Discard
          </button>
        </Banner>
      ))}
    </section>
  );
}

const hintClosed = remembered("hint-closed", false, "tab");

const begun = computed(() =>
  Object.values({ ...board.value.closed, ...board.value.incidents }).some(({ assignments }) =>
    assignments.some(({ how }) => how === "dispatched"),
  ),
);

/** A practice center's hint of what to type first, until a call is sent. What is between backticks can be clicked. */
function Hint() {
  const hint = center.value?.hint;
  if (!hint || hintClosed.value || begun.value) return null;
  const parts = (/^new [^`]*$/.test(hint) ? `Type \`${hint}\` and Enter, then F9 to send.` : hint).split("`");
  return (
    <Banner tone="info">
      <Lightbulb />
      <span class="spacer">
        {parts.map((part, index) =>
          index % 2 ? (
            <button key={part} type="button" class="small" onClick={() => compose(part)}>
              <code>{part}</code>
            </button>
          ) : (
            part
          ),
        )}
      </span>
      <button type="button" class="small quiet" aria-label="Close the hint" onClick={() => (hintClosed.value = true)}>
        <X />
      </button>
    </Banner>
  );
}

export function Banners() {
  return (
    <>
      <TrainingBanner />
      <Outage />
      <Unconfirmed />
      {blocked.value && (
        <Banner tone="warn">
          <VolumeX /> <b>SOUND IS BLOCKED</b>
          <span class="spacer">The browser plays no tones or voice here until you press a key or click.</span>
          <button type="button" class="small" onClick={() => player.unlock()}>
            Turn on sound
          </button>
        </Banner>
      )}
      {soundError.value && link.value === "live" && (
        <Banner tone="warn">
          <VolumeX /> <b>NOT PLAYED HERE</b>{" "}
          <span class="spacer">{soundError.value} The words are in the radio log.</span>
          <button type="button" class="small" onClick={() => (soundError.value = "")}>
            Dismiss
          </button>
        </Banner>
      )}
      <Hint />
    </>
  );
}
