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
    } catch (error) {
      // One caller's abort must not fail the others. The last one's ends the work, as its failure does.
      if (running.waiters === 1) running.controller.abort();
      throw error;
    } finally {
      running.waiters -= 1;
      if (running.waiters === 0) this.#running = undefined;
    }
  }
}
