import { useTimeline } from "../lib/hooks";
import { pure, Section } from "./bits";
import { timeOf } from "./state";

export const Timeline = pure(({ number }: { number: number }) => (
  <Section title="Timeline">
    <ol class="timeline">
      {useTimeline(number)
        .toReversed()
        .map(({ seq, at, by, type, text }) => (
          <li key={seq} data-type={type}>
            <time title={by}>{timeOf(at)}</time>
            <span>{text}</span>
          </li>
        ))}
    </ol>
  </Section>
));
