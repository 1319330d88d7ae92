import type { Center } from "../lib/types";
import { Dialog } from "../ui";
import { muted } from "./sound";
import { board, closeDialog } from "./state";

export function SoundDialog({ center }: { center: Center }) {
  const { dispatch, control, tactical } = center.channels;
  const used = Object.values({ ...board.value.finished, ...board.value.air }).map(({ channel }) => channel);
  const channels = new Set([dispatch, control, tactical, ...used, ...muted.value].filter(Boolean));
  const toggle = (channel: string) => {
    muted.value = muted.value.includes(channel)
      ? muted.value.filter((each) => each !== channel)
      : [...muted.value, channel];
  };
  return (
    <Dialog title="Sound on this console" class="form-dialog" onClose={closeDialog}>
      <form method="dialog" onSubmit={closeDialog}>
        <p class="muted">Turn off a channel that you already hear from a radio. It still goes on the air.</p>
        {[...channels].map((channel) => (
          <label key={channel} class="row">
            <input type="checkbox" checked={!muted.value.includes(channel)} onChange={() => toggle(channel)} />{" "}
            {channel}
          </label>
        ))}
      </form>
    </Dialog>
  );
}
