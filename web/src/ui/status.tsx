export const STATUS_WORDS = {
  available: "Available",
  dispatched: "Dispatched",
  responding: "Responding",
  staged: "Staged",
  onscene: "On scene",
  transporting: "Transporting",
  hospital: "At hospital",
  cancelled: "Cancelled",
  out: "Out of service",
} as const;

export type UnitStatus = keyof typeof STATUS_WORDS;

/** One shape for each status on a 10 by 10 square, so that none depends on color. The map draws them too. */
export const STATUS_SHAPES: Record<UnitStatus, string> = {
  available: "M5 1a4 4 0 1 0 0 8 4 4 0 0 0 0-8zm0 1.7a2.3 2.3 0 1 1 0 4.6 2.3 2.3 0 0 1 0-4.6z",
  dispatched: "M5 .3 9.7 5 5 9.7.3 5z",
  responding: "M1.5.8 9.5 5l-8 4.2z",
  staged: "M1.5 1h2.6v8H1.5zM5.9 1h2.6v8H5.9z",
  onscene: "M1.2 1.2h7.6v7.6H1.2z",
  transporting: "M0 1l5 4-5 4zM5 1l5 4-5 4z",
  hospital: "M3.6.8h2.8v2.8h2.8v2.8H6.4v2.8H3.6V6.4H.8V3.6h2.8z",
  cancelled: "M2.3.7 5 3.4 7.7.7l1.6 1.6L6.6 5l2.7 2.7-1.6 1.6L5 6.6 2.3 9.3.7 7.7 3.4 5 .7 2.3z",
  out: "M.8 3.8h8.4v2.4H.8z",
};

export function StatusShape({ status }: { status: UnitStatus }) {
  return (
    <svg viewBox="0 0 10 10" width="0.8em" height="0.8em" fill="currentColor" aria-hidden="true">
      <path d={STATUS_SHAPES[status]} />
    </svg>
  );
}

/** A status as shape, word and color. With `label` (a unit's id) the word moves to the tooltip. */
export function StatusTag({ status, label }: { status: UnitStatus; label?: string }) {
  return (
    <span class="tag" data-status={status} title={STATUS_WORDS[status]}>
      <StatusShape status={status} />
      {label ?? STATUS_WORDS[status]}
    </span>
  );
}
