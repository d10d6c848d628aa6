import { VeilkitError } from "../error.js";
import { indexedDbStore } from "../store/indexed-db.js";
import { memoryStore } from "../store/memory.js";
import type { Store } from "../store/types.js";
import { withinTime } from "./abort.js";

type Value = Uint8Array | undefined;

/** For what can be had again: a store that is slow or broken must not hold the work up. */
const SHORT_TIMEOUT_SECONDS = 2;

const PENDING = Symbol();

/** The caller's store, checked, or the default. */
function storeOf(store: Store | undefined): Store {
  if (store === undefined) return "indexedDB" in globalThis ? indexedDbStore() : memoryStore();
  if ([store?.keys, store?.get, store?.update].some((method) => typeof method !== "function")) {
    throw new VeilkitError("invalidArgument", "store must have the methods keys, get and update");
  }
  return store;
}

/** Opening a database takes as long as loading the wasm, so the two should overlap. */
export function openEarly(store: Store | undefined): void {
  if (store === undefined)
    storeOf(store)
      .get("")
      .catch(() => {});
}

/** A store whose calls can be aborted, time out, and fail with `storage`. */
export class Records {
  readonly #store: Store;
  readonly #timeoutSeconds: number;

  constructor(store: Store | undefined, timeoutSeconds: number) {
    this.#store = storeOf(store);
    this.#timeoutSeconds = timeoutSeconds;
  }

  /** The same store, for work that can do without it. */
  withShortTimeout(): Records {
    return new Records(this.#store, Math.min(this.#timeoutSeconds, SHORT_TIMEOUT_SECONDS));
  }

  keys(prefix: string, signal?: AbortSignal): Promise<string[]> {
    return this.#await(async () => [...(await this.#store.keys(prefix))], signal);
  }

  get(key: string, signal?: AbortSignal): Promise<Value> {
    return this.#await(() => this.#store.get(key), signal).then(asValue);
  }

  /** An abort or a time-out means that nothing was changed: once `change` has run, it is too late. */
  async update(key: string, change: (value: Value) => Value, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    let [hasBegun, isAbandoned] = [false, false];
    const unlessAbandoned = (value: Value): Value => {
      if (isAbandoned) return value;
      hasBegun = true;
      return change(asValue(value));
    };
    const updating = (async () => this.#store.update(key, unlessAbandoned))();
    // After an abort, nobody may be left to hear of its failure.
    updating.catch(() => {});
    try {
      await this.#await(() => updating, signal);
    } catch (error) {
      isAbandoned = !hasBegun;
      if (isAbandoned) throw error;
      await updating.catch(storageError);
    }
  }

  /** Unlike `update`, this times out even once `change` has run. The store may then have changed or not. */
  async tryUpdate(key: string, change: (value: Value) => Value): Promise<void> {
    let isOver = false;
    const unlessOver = (value: Value): Value => (isOver ? value : change(asValue(value)));
    try {
      await this.#await(() => this.#store.update(key, unlessOver), undefined);
    } finally {
      isOver = true;
    }
  }

  async #await<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    try {
      signal?.throwIfAborted();
      const working = work();
      // A store that answers at once needs no timer, which would cost more than the answer.
      const early = await Promise.race<T | typeof PENDING>([working, PENDING]);
      return early === PENDING ? await withinTime(this.#timeoutSeconds, signal, () => working) : early;
    } catch (cause) {
      signal?.throwIfAborted();
      return storageError(cause);
    }
  }
}

export function isSameValue(a: Value, b: Uint8Array): boolean {
  return a?.length === b.length && a.every((byte, index) => byte === b[index]);
}

/** Whatever is not bytes reads as a damaged record. */
function asValue(stored: unknown): Value {
  if (stored === undefined || stored === null) return undefined;
  return ArrayBuffer.isView(stored) && "length" in stored ? (stored as Uint8Array) : new Uint8Array();
}

function storageError(cause: unknown): never {
  if (cause instanceof VeilkitError) throw cause;
  const cure = "Where storage is blocked or full, pass store: memoryStore(), which lasts as long as the page";
  throw new VeilkitError("storage", `the store failed (${cause}). ${cure}`, { cause });
}
