import { call, hasCode, VeilkitError } from "../error.js";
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
    signal: Signal,
    work: (claim: wasm.Claim) => Promise<number>,
  ): Promise<number> {
    const name = offer.recordName();
    if (!name) {
      this.#warn(new VeilkitError("policy", "no tokens are stored for an origin on plain HTTP"));
      return 0;
    }
    const claim = call(() => new wasm.Claim());
    try {
      await this.change(name, signal, (old) => claim.stake(old));
      return await work(claim);
    } finally {
      await this.change(name, undefined, (old) => claim.release(old), this.#records.withShortTimeout()).catch(
        () => {},
      );
      claim.free();
    }
  }

  /** Has tokens issued until `count` are stored, and gives how many there are. */
  stock(offer: wasm.Offer, claim: wasm.Claim, count: number, issue: Issue, signal: Signal): Promise<number> {
    const add = (issued: wasm.Issued): Promise<number | undefined> =>
      this.change(nameOf(offer), undefined, (old) => claim.restock(offer, issued, old)).finally(() =>
        issued.free(),
      );
    return this.#stocking.run(signal, async () => {
      let stored = await add(new wasm.Issued([]));
      if (stored === 0) await this.requireRoom(signal);
      const size = offer.batchSize;
      // Counted from here, so that spending meanwhile cannot keep it going.
      for (let missing = count - (stored ?? 0); missing > 0; missing -= size) {
        if (stored === undefined || stored >= count) break;
        const issued = await issue(offer, signal);
        const granted = issued.count;
        stored = await add(issued);
        if (granted < size) {
          this.#warn(new VeilkitError("rejected", `the issuer gave ${granted} of a batch's ${size} tokens`));
          break;
        }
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
