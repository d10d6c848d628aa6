import { call, hasCode, VeilkitError } from "../error.js";
import type { DispensableRecord } from "../host/dispensable.js";
import type { Incoming, Outgoing, Transport } from "../host/http.js";
import { isSameValue } from "../host/records.js";
import { Shared } from "../host/shared.js";
import * as wasm from "../wasm/tokens.js";

type Signal = AbortSignal | undefined;

/** One thing that an issuer publishes: a directory, or a key that one points to. It is kept while it is fresh. */
export class Published {
  readonly #request: Outgoing;
  readonly #isNameKey: boolean;
  readonly #transport: Transport;
  readonly #openRecord: () => DispensableRecord;
  readonly #fetching = new Shared<Incoming>();
  /** The record that was last written here, or found changed in the store. */
  #latest: Uint8Array = new Uint8Array();
  #lastRead: Uint8Array | undefined;

  constructor(
    request: Outgoing,
    isNameKey: boolean,
    transport: Transport,
    openRecord: () => DispensableRecord,
  ) {
    this.#request = request;
    this.#isNameKey = isNameKey;
    this.#transport = transport;
    this.#openRecord = openRecord;
  }

  /** Gives it to an offer that wants it: from the store if that will do, or else from the issuer. */
  async showTo(offer: wasm.Offer, signal: Signal): Promise<void> {
    const stored = await this.#read(signal);
    if (call(() => offer.learnRecord(stored))) return;
    const answer = await this.#fetching.run(signal, async (shared) => {
      const [answer, record] = await this.#fetch(shared);
      if (record || stored.length > 0) await this.replace(record);
      return answer;
    });
    call(() => offer.learnAnswer(answer));
  }

  /** Asks the issuer again, and tells whether it answered. If not, what is known stays. */
  async refetch(signal: Signal): Promise<boolean> {
    const [answer, record] = await this.#fetch(signal).catch(() => []);
    if (!answer || !wasm.isConclusive(answer.status)) return false;
    await this.replace(record);
    return true;
  }

  replace(record: Uint8Array | undefined): Promise<void> {
    this.#latest = record ?? new Uint8Array();
    return this.#openRecord().change(() => record);
  }

  /**
   * The record is opened anew each time, or one failed write would hide all that other tabs store
   * after it. With an older directory, this tab would drop their tokens for having a withdrawn key.
   */
  async #read(signal: Signal): Promise<Uint8Array> {
    const stored = await this.#openRecord().read(signal);
    if (stored.length > 0 && !isSameValue(this.#lastRead, stored))
      [this.#latest, this.#lastRead] = [stored, stored];
    return this.#latest;
  }

  async #fetch(signal: Signal): Promise<[Incoming, Uint8Array | undefined]> {
    const answer = await this.#transport.exchange(this.#request, { signal }).catch(suggestPins);
    return [answer, call(() => wasm.answerRecord(answer, this.#isNameKey))];
  }
}

function suggestPins(error: unknown): never {
  if (!hasCode(error, "network")) throw error;
  const message = `${error.message}. With requestUrl and tokenKeys, the directory is not needed`;
  throw new VeilkitError("network", message, { cause: error.cause });
}
