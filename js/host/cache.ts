import { abortable } from "./abort.js";

/** Fetches the value with these options. "reload" goes past the browser's own cache too. */
export type Load<T> = (options: { cache: RequestCache; signal: AbortSignal }) => Promise<T>;

interface Loading<T> {
  value: Promise<T>;
  controller: AbortController;
  cache: RequestCache;
  waiters: number;
}

/** One fetched value, kept while it is fresh. Callers who race share one request. */
export class Cached<T extends { readonly freshSeconds: number }> {
  #kept: { value: T; until: number } | undefined;
  #loading: Loading<T> | undefined;
  #nextCache: RequestCache = "default";

  async get(load: Load<T>, signal: AbortSignal | undefined): Promise<T> {
    signal?.throwIfAborted();
    if (this.#kept && Date.now() < this.#kept.until) return this.#kept.value;

    const loading = this.#loading ?? this.#start(load);
    loading.waiters += 1;
    try {
      const value = await abortable(loading.value, signal);
      if (this.#loading === loading) {
        this.#kept = { value, until: Date.now() + value.freshSeconds * 1000 };
        this.#nextCache = "default";
      }
      return value;
    } finally {
      // One caller's abort must not fail the others, and the last one's ends the request.
      loading.waiters -= 1;
      if (loading.waiters === 0) {
        loading.controller.abort();
        if (this.#loading === loading) this.#loading = undefined;
      }
    }
  }

  /** The value may be out of date, so the next one comes from the server itself. */
  forget(): void {
    this.#kept = undefined;
    this.#nextCache = "reload";
    if (this.#loading?.cache !== "reload") this.#loading = undefined;
  }

  #start(load: Load<T>): Loading<T> {
    const [controller, cache] = [new AbortController(), this.#nextCache];
    this.#loading = { value: load({ cache, signal: controller.signal }), controller, cache, waiters: 0 };
    return this.#loading;
  }
}
