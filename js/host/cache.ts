import type { Records } from "./records.js";
import { Shared } from "./shared.js";

/** What the wasm made of an answer. */
interface Fetched {
  readonly freshSeconds: number;
  /** What to store, if it may be kept. */
  readonly record?: Uint8Array | undefined;
}

/** Where one value comes from. */
export interface Source<T> {
  /** The name of its record. */
  name: string;
  /** Nothing if the record is stale, or holds no value. */
  fromRecord(record: Uint8Array): T | undefined;
  fetch(options: { signal: AbortSignal }): Promise<T>;
}

/** What either entry point's wasm knows of records. */
interface RecordFormat {
  recordState(record: Uint8Array): string;
  forgottenRecord(): Uint8Array;
}

/** One fetched value, kept in memory and in the store while it is fresh. The store may fail. */
export class Cached<T extends Fetched> {
  readonly #source: Source<T>;
  readonly #records: Records;
  readonly #format: RecordFormat;
  #kept: { value: T; until: number } | undefined;
  #loading = new Shared<T>();
  #isInDoubt = false;

  constructor(source: Source<T>, records: Records, format: RecordFormat) {
    this.#source = source;
    this.#records = records.impatient();
    this.#format = format;
  }

  async get(signal: AbortSignal | undefined): Promise<T> {
    signal?.throwIfAborted();
    if (this.#kept && Date.now() < this.#kept.until) return this.#kept.value;
    return this.#loading.run(signal, (shared) => this.#load(shared));
  }

  /** The value may be out of date, so the next one comes from the server itself. */
  async forget(): Promise<void> {
    if (!this.#isInDoubt) this.#loading = new Shared();
    this.#kept = undefined;
    this.#isInDoubt = true;
    await this.#store(this.#format.forgottenRecord());
  }

  async #load(signal: AbortSignal): Promise<T> {
    const [loading, isInDoubt] = [this.#loading, this.#isInDoubt];
    const record = await this.#records.get(this.#source.name, signal).catch(() => undefined);
    const stored = record && !isInDoubt ? this.#source.fromRecord(record) : undefined;
    const value = stored ?? (await this.#source.fetch({ signal }));
    if (loading !== this.#loading) return value;

    this.#kept = { value, until: Date.now() + value.freshSeconds * 1000 };
    this.#isInDoubt = false;
    if (!stored && (record || value.freshSeconds > 0)) await this.#store(value.record, signal);
    return value;
  }

  async #store(record: Uint8Array | undefined, signal?: AbortSignal): Promise<void> {
    const replace = (old?: Uint8Array): Uint8Array | undefined =>
      old && this.#format.recordState(old) === "later" ? old : record;
    await this.#records.update(this.#source.name, replace, signal).catch(() => {});
  }
}
