import { computed } from "@preact/signals";
import { Banner } from "../ui";
import { center } from "./state";

/** A trainee must remember the procedure unprompted. */
export const promptsHidden = computed(() => center.value?.mark === "training");

export function TrainingBanner() {
  if (center.value?.mark !== "training") return null;
  return (
    <Banner tone="warn">
      <b>TRAINING</b> Nothing here reaches a real radio, station or pager.
    </Banner>
  );
}
