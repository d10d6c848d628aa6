import { call, VeilkitError } from "../error.js";
import { Lock } from "../host/lock.js";
import { Shared } from "../host/shared.js";
import type * as wasm from "../wasm/tokens.js";
import { type Change, type Issue, nameOf, type Wallet } from "./wallet.js";

type Signal = AbortSignal | undefined;

/** A wallet's ARC credentials. */
export class Credentials {
  readonly #wallet: Wallet;
  /** By the name of the credential's record. */
  readonly #issuing = new Map<string, Shared<void>>();

  constructor(wallet: Wallet) {
    this.#wallet = wallet;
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
    return this.#wallet.change(name, signal, reserve).catch((error: unknown) => {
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
        if (await this.#wallet.has(name, shared)) return;
        await this.#wallet.requireRoom(shared);
        const credential = await issue(own, shared);
        const keep: Change<void> = (old) => [old ?? credential.credentialRecord(), undefined];
        await this.#wallet.change(name, undefined, keep).finally(() => credential.free());
      };
      return new Lock(name).run(shared, unlessHeld).finally(() => own.free());
    };
    const issuing = this.#issuing.get(name) ?? new Shared();
    this.#issuing.set(name, issuing);
    await issuing.run(signal, obtain).finally(() => issuing.isIdle && this.#issuing.delete(name));
  }
}
