import { call, fromWasm, hasCode, VeilkitError } from "../error.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";

type Signal = AbortSignal | undefined;

/** From a record to its successor and an outcome. */
export type Change<T> = (record: Uint8Array | undefined) => [Uint8Array | undefined, T];

/** Obtains what an offer asks for from its issuer. */
export type Issue = (offer: wasm.Offer, signal: Signal) => Promise<wasm.Issued>;

/** A client's secrets in the store. Nothing that can be used once leaves before its use is written. */
export class Wallet {
  readonly #records: Records;
  readonly #warn: (error: VeilkitError) => void;
  readonly #stocking = new Lock(`${wasm.walletPrefix()}stock`);

  constructor(records: Records, warn: (error: VeilkitError) => void) {
    this.#records = records;
    this.#warn = warn;
  }

  /** A token that was issued ahead, if there is one. Without a store, one can still be issued. */
  async spend(offer: wasm.Offer, signal: Signal): Promise<string | undefined> {
    const [name, records] = [offer.recordName(), this.#records.withShortTimeout()];
    try {
      if (!name || !(await records.get(name, signal))) return undefined;
      return await this.change(name, signal, (old) => (old ? offer.spend(old) : [old, undefined]), records);
    } catch (error) {
      if (!hasCode(error, "storage")) throw error;
      this.#warn(error);
      return undefined;
    }
  }

  /**
   * Marks the offer's stock as being filled, until `work` ends. `clear` takes the mark away in any
   * tab, and without it nothing is stored.
   */
  async withClaim(
    offer: wasm.Offer,
    count: number,
    signal: Signal,
    work: (prefetch: wasm.Prefetch) => Promise<number>,
  ): Promise<number> {
    const name = offer.recordName();
    if (!name) {
      this.#warn(new VeilkitError("policy", "no tokens are stored for an origin on plain HTTP"));
      return 0;
    }
    const prefetch = call(() => new wasm.Prefetch(count));
    try {
      await this.change(name, signal, (old) => prefetch.stake(old));
      return await work(prefetch);
    } finally {
      await this.change(
        name,
        undefined,
        (old) => prefetch.release(old),
        this.#records.withShortTimeout(),
      ).catch(() => {});
      prefetch.free();
    }
  }

  /** Has tokens issued until enough are stored, and gives how many there are. */
  stock(offer: wasm.Offer, prefetch: wasm.Prefetch, issue: Issue, signal: Signal): Promise<number> {
    const add = (issued: wasm.Issued): Promise<number | undefined> =>
      this.change(nameOf(offer), undefined, (old) => prefetch.restock(offer, issued, old)).finally(() =>
        issued.free(),
      );
    return this.#stocking.run(signal, async () => {
      let stored = await add(new wasm.Issued([]));
      if (stored === 0) await this.requireRoom(signal);
      while (prefetch.nextRequest(offer, stored)) {
        const issued = await issue(offer, signal);
        const warning = prefetch.noteGrant(offer, issued);
        stored = await add(issued);
        if (warning) this.#warn(fromWasm(warning));
      }
      return stored ?? 0;
    });
  }

  async clear(): Promise<void> {
    for (const name of await this.#records.keys(wasm.walletPrefix())) {
      await this.#records.update(name, () => undefined);
    }
  }

  async has(name: string, signal: Signal): Promise<boolean> {
    return (await this.#records.get(name, signal)) !== undefined;
  }

  async requireRoom(signal: Signal): Promise<void> {
    const { length } = await this.#records.keys(wasm.walletPrefix(), signal);
    call(() => wasm.requireRoom(length));
  }

  /** One atomic step. A damaged record counts as none, and one from a later release stays. */
  async change<T>(name: string, signal: Signal, change: Change<T>, records = this.#records): Promise<T> {
    let done: { outcome: T; wasDamaged: boolean } | undefined;
    const step = (old: Uint8Array | undefined): Uint8Array | undefined => {
      const state = old && wasm.recordState(old);
      if (state === "later") {
        throw new VeilkitError(
          "storage",
          `the record ${name} is from a later veilkit: update, or call clear()`,
        );
      }
      const [record, outcome] = call(() => change(state === "current" ? old : undefined));
      done = { outcome, wasDamaged: state === "damaged" };
      return record;
    };
    await records.update(name, step, signal);
    if (!done) throw new VeilkitError("storage", "the store's update did not call change");
    if (done.wasDamaged)
      this.#warn(new VeilkitError("storage", `the record ${name} was damaged, and is discarded`));
    return done.outcome;
  }
}

export function nameOf(offer: wasm.Offer): string {
  return call(() => offer.recordName()) as string;
}
