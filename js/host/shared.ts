import { abortable } from "./abort.js";

/** Work that callers who race share: the first starts it, and all get its outcome. */
export class Shared<T> {
  #running: { outcome: Promise<T>; controller: AbortController; waiters: number } | undefined;

  get isIdle(): boolean {
    return this.#running === undefined;
  }

  async run(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    signal?.throwIfAborted();
    if (!this.#running) {
      const controller = new AbortController();
      this.#running = { outcome: work(controller.signal), controller, waiters: 0 };
    }
    const running = this.#running;
    running.waiters += 1;
    try {
      return await abortable(running.outcome, signal);
    } finally {
      // One caller's abort must not fail the others, and the last one's ends the work.
      running.waiters -= 1;
      if (running.waiters === 0) {
        if (signal?.aborted) running.controller.abort();
        this.#running = undefined;
      }
    }
  }
}
