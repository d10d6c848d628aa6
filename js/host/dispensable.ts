import { isSameValue, type Records } from "./records.js";

type Value = Uint8Array | undefined;

/** What either entry point's wasm knows of records. */
type StateOf = (record: Uint8Array) => string;

/**
 * A record that work can do without. It is read from the store each time, so that what one page
 * learns holds for all. Where the store fails, or a later release owns the record, memory serves.
 */
export class DispensableRecord {
  readonly #name: string;
  readonly #records: Records;
  readonly #stateOf: StateOf;
  #copy: Value;
  #isOnlyInMemory = false;

  constructor(name: string, records: Records, stateOf: StateOf) {
    this.#name = name;
    this.#records = records.withShortTimeout();
    this.#stateOf = stateOf;
  }

  /** Empty if there is none. */
  async read(signal: AbortSignal | undefined): Promise<Uint8Array> {
    if (!this.#isOnlyInMemory)
      this.#copy = await this.#records.get(this.#name, signal).catch(() => this.#copy);
    signal?.throwIfAborted();
    return this.#copy ?? new Uint8Array();
  }

  /** `revise` may be called more than once. An empty record is none, both ways. */
  async change(revise: (old: Uint8Array) => Value): Promise<void> {
    const [before, wasOnlyInMemory] = [this.#copy, this.#isOnlyInMemory];
    const apply = (old: Value): void => {
      const revised = revise(old ?? new Uint8Array());
      this.#copy = revised?.length ? revised : undefined;
    };
    const replace = (stored: Value): Value => {
      this.#isOnlyInMemory = stored !== undefined && this.#stateOf(stored) === "later";
      apply(wasOnlyInMemory ? before : stored);
      return this.#isOnlyInMemory || (this.#copy && isSameValue(stored, this.#copy)) ? stored : this.#copy;
    };
    await this.#records.tryUpdate(this.#name, replace).catch(() => {
      this.#isOnlyInMemory = true;
      apply(before);
    });
  }
}
