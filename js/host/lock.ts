import { abortable } from "./abort.js";

/**
 * Lets work take turns: on this object, and with a name also among the origin's tabs and workers,
 * where Web Locks exist. It saves effort. What must hold everywhere rests on the store instead.
 */
export class Lock {
  readonly #name: string | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(name?: string) {
    this.#name = name;
  }

  run<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const ahead = this.#queue;
    const turn = abortable(ahead, signal).then(() => this.#acrossTabs(signal, work));
    this.#queue = Promise.allSettled([ahead, turn]).then(() => undefined);
    return turn;
  }

  async #acrossTabs<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const locks = globalThis.navigator?.locks;
    if (!locks || !this.#name) return work();
    let working: Promise<T> | undefined;
    const start = (): Promise<T> => {
      working = work();
      return working;
    };
    // A browser that blocks storage refuses locks too.
    await locks.request(`veilkit/${this.#name}`, { signal }, start).catch(() => {});
    if (!working) signal?.throwIfAborted();
    return working ?? work();
  }
}
