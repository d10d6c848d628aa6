import { call, hasCode, VeilkitError } from "../error.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import { Shared } from "../host/shared.js";
import * as wasm from "../wasm/tokens.js";

type Signal = AbortSignal | undefined;

/** From a record to its successor and an outcome. */
type Change<T> = (record: Uint8Array | undefined) => [Uint8Array | undefined, T];

/** Obtains what an offer asks for from its issuer. */
export type Issue = (offer: wasm.Offer, signal: Signal) => Promise<wasm.Issued>;

/** A client's secrets in the store. Nothing that can be used once leaves before its use is written. */
export class Wallet {
  readonly #records: Records;
  readonly #warn: (error: VeilkitError) => void;
  /** By the name of the credential's record. */
  readonly #issuing = new Map<string, Shared<void>>();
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
      return await this.#change(name, signal, (old) => (old ? offer.spend(old) : [old, undefined]), records);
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
      await this.#change(name, signal, (old) => claim.stake(old));
      return await work(claim);
    } finally {
      await this.#change(
        name,
        undefined,
        (old) => claim.release(old),
        this.#records.withShortTimeout(),
      ).catch(() => {});
      claim.free();
    }
  }

  /** Has tokens issued until `count` are stored, and gives how many there are. */
  stock(offer: wasm.Offer, claim: wasm.Claim, count: number, issue: Issue, signal: Signal): Promise<number> {
    const add = (issued: wasm.Issued): Promise<number | undefined> =>
      this.#change(nameOf(offer), undefined, (old) => claim.restock(offer, issued, old)).finally(() =>
        issued.free(),
      );
    return this.#stocking.run(signal, async () => {
      let stored = await add(new wasm.Issued([]));
      if (stored === 0) await this.#requireRoom(signal);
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

  /** The record of the attester's Client Key. Of tabs that start together, the first to write wins. */
  async clientKey(offer: wasm.Offer, signal: Signal): Promise<Uint8Array> {
    return this.#change(nameOf(offer), signal, (old) => {
      const record = old ?? wasm.newClientKey();
      return [record, record];
    });
  }

  /** A token from the offer's credential, which is issued first if there is none. */
  async present(offer: wasm.Offer, issue: Issue, signal: Signal): Promise<string> {
    const [name, unowned] = [nameOf(offer), call(() => offer.unownedRecordName())];
    const reserve = (): Promise<wasm.Reservation | undefined> =>
      this.#reserve(name, signal, (old) => offer.reserve(old));
    const reservation =
      (await reserve()) ??
      (unowned ? await this.#reserve(unowned, signal, (old) => offer.reserveUnowned(old)) : undefined) ??
      (await this.#obtain(name, offer, issue, signal).then(reserve));
    if (!reservation) throw new VeilkitError("storage", "the new credential is gone from the store");
    return call(() => reservation.redeem(offer));
  }

  async clear(): Promise<void> {
    for (const name of await this.#records.keys(wasm.walletPrefix())) {
      await this.#records.update(name, () => undefined);
    }
  }

  async #requireRoom(signal: Signal): Promise<void> {
    const { length } = await this.#records.keys(wasm.walletPrefix(), signal);
    call(() => wasm.requireRoom(length));
  }

  async #reserve(
    name: string,
    signal: Signal,
    take: (record: Uint8Array) => ReturnType<wasm.Offer["reserve"]>,
  ): Promise<wasm.Reservation | undefined> {
    let latest: wasm.Reservation | undefined;
    const reserve: Change<wasm.Reservation | undefined> = (old) => {
      latest?.free();
      latest = undefined;
      const changed: ReturnType<typeof reserve> = old ? take(old) : [old, undefined];
      latest = changed[1];
      return changed;
    };
    return this.#change(name, signal, reserve).catch((error: unknown) => {
      latest?.free();
      throw error;
    });
  }

  /** One issuance for all who race: in this client by sharing it, and among tabs by a lock. */
  async #obtain(name: string, offer: wasm.Offer, issue: Issue, signal: Signal): Promise<void> {
    const obtain = (shared: AbortSignal): Promise<void> => {
      // The caller who started it may leave, and free its offer.
      const own = offer.copy();
      const unlessHeld = async (): Promise<void> => {
        if (await this.#records.get(name, shared)) return;
        await this.#requireRoom(shared);
        const credential = await issue(own, shared);
        const keep: Change<void> = (old) => [old ?? credential.credentialRecord(), undefined];
        await this.#change(name, undefined, keep).finally(() => credential.free());
      };
      return new Lock(name).run(shared, unlessHeld).finally(() => own.free());
    };
    const issuing = this.#issuing.get(name) ?? new Shared();
    this.#issuing.set(name, issuing);
    await issuing.run(signal, obtain).finally(() => issuing.isIdle && this.#issuing.delete(name));
  }

  /** One atomic step. A damaged record counts as none, and one from a later release stays. */
  async #change<T>(name: string, signal: Signal, change: Change<T>, records = this.#records): Promise<T> {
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

function nameOf(offer: wasm.Offer): string {
  return call(() => offer.recordName()) as string;
}
