/** Small parts that several panels use. */
import { useComputed, useSignal } from "@preact/signals";
import { Component, type ComponentChildren, type FunctionComponent } from "preact";
import type { Action, Location } from "../lib/types";
import { duration } from "../ui";
import { compose, run } from "./commands";
import { second } from "./state";

/** Draws a row again only when its props are other objects, which keeps long lists cheap. */
export function pure<Props extends object>(View: FunctionComponent<Props>) {
  return class extends Component<Props> {
    override shouldComponentUpdate(next: Props) {
      return (Object.keys(next) as (keyof Props)[]).some((name) => next[name] !== this.props[name]);
    }
    override render() {
      return <View {...this.props} />;
    }
  };
}

const AT_A_TIME = 40;

/** The head of a list that a surge can make very long, and a button for more of it. */
export function useHead<T>(rows: T[]): [T[], ComponentChildren] {
  const shown = useSignal(AT_A_TIME);
  const rest = rows.length - shown.value;
  const more = rest > 0 && (
    <p class="empty">
      <button type="button" class="small" onClick={() => (shown.value += AT_A_TIME)}>
        {rest} more
      </button>
    </p>
  );
  return [rows.slice(0, shown.value), more];
}

/** A running timer. After `limit` seconds it is marked as overdue. Each tick touches only its text. */
export function Elapsed({ since, limit = Number.POSITIVE_INFINITY }: { since: number; limit?: number | undefined }) {
  const from = useSignal(since);
  const due = useSignal(limit);
  [from.value, due.value] = [since, limit];
  const text = useComputed(() => duration(second.value - from.value));
  const look = useComputed(() => (second.value - from.value > due.value ? "timer overdue" : "timer"));
  return <span class={look}>{text}</span>;
}

export function act({ line, edit }: Pick<Action, "line" | "edit">): void {
  if (edit) compose(/\s$/.test(line) ? line : `${line} `);
  else run(line);
}

interface DoProps {
  line: string;
  /** Put the line on the command line, to be finished or checked, in place of giving it. */
  edit?: boolean;
  class?: string;
  label?: string;
  children: ComponentChildren;
}

/** A button for a command. Its tooltip is the line, which teaches the language. */
export function Do({ line, edit = false, class: look = "", label, children }: DoProps) {
  return (
    <button
      type="button"
      class={`small ${look}`}
      title={label ? `${label}: ${line}` : line}
      aria-label={label}
      // The first click of two may already have turned this into the button for the next step.
      onClick={(event) => event.detail < 2 && act({ line, edit })}
    >
      {children}
    </button>
  );
}

export function Section({
  title,
  tools,
  children,
}: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h3>{title}</h3>
        {tools}
      </header>
      {children}
    </section>
  );
}

export const joined = (...parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(" · ");

/** What tells a place from others like it. */
export const surroundings = ({ label, landmark, cross, town }: Location) =>
  joined(landmark !== label && landmark, cross && `cross of ${cross}`, town);
