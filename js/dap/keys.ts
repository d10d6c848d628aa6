import { call } from "../error.js";
import { withController } from "../host/abort.js";
import { Cached, type Load } from "../host/cache.js";
import type { Transport } from "../host/http.js";
import { Records } from "../host/records.js";
import type { Store } from "../store/types.js";
import * as wasm from "../wasm/dap.js";
import { persist } from "./attempts.js";

/** Keys can be fetched again, so a store that is slow or broken must not hold a report up. */
const STORE_TIMEOUT_SECONDS = 2;

/** The keys of a task's two aggregators: pinned, or from memory, the store or the network. */
export class Keys {
  readonly #task: wasm.Task;
  readonly #transport: Transport;
  readonly #records: Records;
  readonly #pinned: [wasm.Key, wasm.Key] | undefined;
  readonly #cached = [new Cached<wasm.Key>(), new Cached<wasm.Key>()] as const;
  #timesForgotten = 0;

  constructor(task: wasm.Task, transport: Transport, store: Store) {
    this.#task = task;
    this.#transport = transport;
    this.#records = new Records(store, Math.min(STORE_TIMEOUT_SECONDS, transport.timeoutSeconds));
    const [leader, helper] = [task.pinnedKey(wasm.Role.Leader), task.pinnedKey(wasm.Role.Helper)];
    this.#pinned = leader && helper && [leader, helper];
  }

  get arePinned(): boolean {
    return this.#pinned !== undefined;
  }

  /** The Leader's key and the Helper's. If one cannot be had, the request for the other ends. */
  async get(signal: AbortSignal | undefined): Promise<[wasm.Key, wasm.Key]> {
    return (
      this.#pinned ??
      withController(signal, (shared) => {
        const key = (role: wasm.Role): Promise<wasm.Key> => this.#cached[role].get(this.#load(role), shared);
        return Promise.all([key(wasm.Role.Leader), key(wasm.Role.Helper)]);
      })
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
      for (const key of this.#cached) key.forget();
      const record = wasm.Key.forgottenRecord();
      await Promise.all([wasm.Role.Leader, wasm.Role.Helper].map((role) => this.#keep(role, record)));
    };
  }

  #load(role: wasm.Role): Load<wasm.Key> {
    return async ({ cache, signal }) => {
      const name = this.#task.keyRecordName(role);
      const record = await this.#records.get(name, signal).catch(() => undefined);
      const stored = record && cache !== "reload" && wasm.Key.fromRecord(record);
      if (stored) return stored;

      // Where our copy is out of date, so is the browser's.
      const options = { cache: record ? "reload" : cache, signal };
      const attempts = this.#task.keyRequest(role);
      const answer = await persist(this.#transport, attempts, options).finally(() => attempts.free());
      const key = call(() => this.#task.readKey(role, answer));
      if (record || key.freshSeconds > 0) await this.#keep(role, key.record, signal);
      return key;
    };
  }

  async #keep(role: wasm.Role, record: Uint8Array | undefined, signal?: AbortSignal): Promise<void> {
    const replace = (old?: Uint8Array): Uint8Array | undefined =>
      old && wasm.isLaterRecord(old) ? old : record;
    await this.#records.update(this.#task.keyRecordName(role), replace, signal).catch(() => {});
  }
}
