import { useEffect, useState } from "preact/hooks";

export interface Loaded<T> {
  value: T | null;
  error: string;
  busy: boolean;
}

/** Fetches again whenever `key` changes. The last value stays until the next comes, unless that fails. */
export function useLoaded<T>(key: unknown, load: (signal: AbortSignal) => Promise<T>): Loaded<T> {
  const [state, setState] = useState<Loaded<T>>({ value: null, error: "", busy: true });
  useEffect(() => {
    const abort = new AbortController();
    setState((old) => ({ ...old, busy: true }));
    load(abort.signal).then(
      (value) => abort.signal.aborted || setState({ value, error: "", busy: false }),
      (error: Error) => abort.signal.aborted || setState({ value: null, error: error.message, busy: false }),
    );
    return () => abort.abort();
  }, [key]);
  return state;
}
