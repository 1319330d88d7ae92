import { useEffect, useState } from "preact/hooks";

const PAUSE_MS = 90;

/**
 * The server's answer about `question`, asked once typing pauses. An empty question has none.
 * The last answer stays until the next comes, so that nothing flickers; `fresh` says whether it is to this question.
 */
export function useAnswer<T>(question: string, ask: (question: string, signal: AbortSignal) => Promise<T>) {
  const [last, setLast] = useState<{ question: string; answer: T } | null>(null);
  useEffect(() => {
    if (!question) return setLast(null);
    const abort = new AbortController();
    const timer = setTimeout(async () => {
      const next = await ask(question, abort.signal).then(
        (answer) => ({ question, answer }),
        () => null,
      );
      if (!abort.signal.aborted) setLast(next);
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      abort.abort();
    };
  }, [question]);
  return { answer: question ? (last?.answer ?? null) : null, fresh: last?.question === question };
}
