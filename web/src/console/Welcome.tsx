import { openDialog } from "./state";

/** In place of a call, until one is chosen. */
export function Welcome() {
  return (
    <section class="panel detail welcome" aria-label="No call selected">
      <h2>No call selected</h2>
      <dl class="keys">
        <dt>
          <code>new</code>
        </dt>
        <dd>Type it with a nature and a location, then Enter</dd>
        <dt>
          <kbd>F2</kbd>
        </dt>
        <dd>Or fill in the call form</dd>
        <dt>
          <kbd>F9</kbd>
        </dt>
        <dd>Send the recommended units</dd>
        <dt>
          <kbd>F4</kbd>
        </dt>
        <dd>Act on the first prompt</dd>
        <dt>
          <kbd>PgDn</kbd>
        </dt>
        <dd>Show the next open call</dd>
      </dl>
      <button type="button" onClick={() => openDialog("help")}>
        All commands and keys <kbd>F1</kbd>
      </button>
    </section>
  );
}
