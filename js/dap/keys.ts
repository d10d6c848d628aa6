import { call } from "../error.js";
import { withController } from "../host/abort.js";
import { Cached, type Source } from "../host/cache.js";
import type { Transport } from "../host/http.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import { persist } from "./attempts.js";

/** The keys of a task's two aggregators: pinned, or from memory, the store or the network. */
export class Keys {
  readonly #pinned: [wasm.Key, wasm.Key] | undefined;
  readonly #cached: [Cached<wasm.Key>, Cached<wasm.Key>];
  #timesForgotten = 0;

  constructor(task: wasm.Task, transport: Transport, records: Records) {
    const [leader, helper] = [task.pinnedKey(wasm.Role.Leader), task.pinnedKey(wasm.Role.Helper)];
    this.#pinned = leader && helper && [leader, helper];
    const cached = (role: wasm.Role): Cached<wasm.Key> =>
      new Cached(source(task, role, transport), records, wasm);
    this.#cached = [cached(wasm.Role.Leader), cached(wasm.Role.Helper)];
  }

  get arePinned(): boolean {
    return this.#pinned !== undefined;
  }

  /** The Leader's key and the Helper's. If one cannot be had, the request for the other ends. */
  async get(signal: AbortSignal | undefined): Promise<[wasm.Key, wasm.Key]> {
    const [leader, helper] = this.#cached;
    return (
      this.#pinned ?? withController(signal, (both) => Promise.all([leader.get(both), helper.get(both)]))
    );
  }

  /**
   * Gives a function that forgets the present keys, and does nothing if they are gone by then: many
   * refusals for one old key cause one new request. It forgets both, since the Leader's word is the
   * only sign that the Helper may have changed keys too.
   */
  forgetter(): () => Promise<void> {
    const times = this.#timesForgotten;
    return async () => {
      if (this.#pinned || times !== this.#timesForgotten) return;
      this.#timesForgotten += 1;
      await Promise.all(this.#cached.map((key) => key.forget()));
    };
  }
}

function source(task: wasm.Task, role: wasm.Role, transport: Transport): Source<wasm.Key> {
  return {
    name: task.keyRecordName(role),
    fromRecord: wasm.Key.fromRecord,
    async fetch(options) {
      const attempts = task.keyRequest(role);
      const answer = await persist(transport, attempts, options).finally(() => attempts.free());
      return call(() => task.readKey(role, answer));
    },
  };
}
