import { isSameValue, type Records } from "../host/records.js";

type Signal = AbortSignal | undefined;

/** Numbered places in the store. Taking one is atomic, so pages that race cannot exceed a bound. */
export class Slots {
  readonly #records: Records;
  readonly #prefix: string;
  /** Behind the one that this page took last. Another page may have taken it since. */
  #next: number | undefined;

  constructor(records: Records, prefix: string) {
    this.#records = records;
    this.#prefix = prefix;
  }

  /**
   * Puts a record into a free slot below `capacity`, if there is one. It looks behind the last one
   * taken, so that reports leave in the order in which they came, and lists them only if that fails.
   */
  async add(record: Uint8Array, capacity: number, signal: Signal): Promise<boolean> {
    const take = async (slot: number): Promise<boolean> =>
      slot < capacity && this.#take(slot, record, signal);
    if (this.#next !== undefined && (await take(this.#next))) return true;
    if (await take(await this.#findEnd(capacity, signal))) return true;
    const taken = new Set(await this.list(signal));
    for (let slot = 0; slot < capacity && taken.size < capacity; slot++) {
      if (!taken.has(slot) && (await take(slot))) return true;
    }
    return false;
  }

  /** Those that are taken, rising. */
  async list(signal: Signal): Promise<Uint32Array> {
    const names = (await this.#records.keys(this.#prefix, signal)).map((key) =>
      key.slice(this.#prefix.length),
    );
    const slots = Uint32Array.from(
      names.filter((name) => /^\d{1,9}$/.test(name)),
      Number,
    ).sort();
    this.#next = (slots.at(-1) ?? -1) + 1;
    return slots;
  }

  get(slot: number, signal: Signal): Promise<Uint8Array | undefined> {
    return this.#records.get(this.#prefix + slot, signal);
  }

  /** Whether the record was still there. Another page may have emptied the slot, and filled it anew. */
  async remove(slot: number, record: Uint8Array): Promise<boolean> {
    let wasThere = false;
    await this.#records.update(this.#prefix + slot, (old) => {
      wasThere = isSameValue(old, record);
      return wasThere ? undefined : old;
    });
    return wasThere;
  }

  async #take(slot: number, record: Uint8Array, signal: Signal): Promise<boolean> {
    let wasFree = false;
    const fill = (old?: Uint8Array): Uint8Array => {
      wasFree = !old;
      return old ?? record;
    };
    await this.#records.update(this.#prefix + slot, fill, signal);
    if (wasFree) this.#next = slot + 1;
    return wasFree;
  }

  /** By bisection, a free slot that is the first or follows a taken one; or else `capacity`. */
  async #findEnd(capacity: number, signal: Signal): Promise<number> {
    let [low, high] = [0, capacity];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (await this.get(middle, signal)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
