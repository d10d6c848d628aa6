import { call, hasCode, VeilkitError } from "../error.js";
import type { Outgoing, Transport } from "../host/http.js";
import { isSameValue, type Records } from "../host/records.js";
import { Shared } from "../host/shared.js";
import * as wasm from "../wasm/tokens.js";

type Signal = AbortSignal | undefined;

/**
 * One thing that an issuer publishes: a directory, or a key that one points to. While it is fresh,
 * it is kept in the store, and in memory too since the store may fail.
 */
export class Published {
  readonly #request: Outgoing;
  readonly #isNameKey: boolean;
  readonly #transport: Transport;
  readonly #records: Records;
  readonly #name: string;
  readonly #fetching = new Shared<wasm.Document>();
  #kept: { document: wasm.Document; until: number } | undefined;
  /** The last record that was read. Only another one is news. */
  #seen: Uint8Array | undefined;

  constructor(request: Outgoing, isNameKey: boolean, transport: Transport, records: Records) {
    this.#request = request;
    this.#isNameKey = isNameKey;
    this.#transport = transport;
    this.#records = records.withShortTimeout();
    this.#name = wasm.Document.recordName(request.url);
  }

  /** Another tab's copy goes before the one in memory, which could take that tab's new keys for withdrawn. */
  async get(signal: Signal): Promise<wasm.Document> {
    const record = await this.#records.get(this.#name, signal).catch(() => undefined);
    signal?.throwIfAborted();
    if (record && !isSameValue(this.#seen, record)) {
      this.#seen = record;
      this.#remember(wasm.Document.fromRecord(record));
    }
    if (this.#kept && Date.now() < this.#kept.until) return this.#kept.document;
    return this.#fetching.run(signal, async (shared) => {
      const document = await this.#fetch(shared);
      if (record || document.freshSeconds > 0) await this.replace(document, shared);
      return document;
    });
  }

  /** Asks the issuer again, and tells whether it answered. If not, what is known stays. */
  async refetch(signal: Signal): Promise<boolean> {
    const document = await this.#fetch(signal).catch(() => undefined);
    if (!document?.isConclusive) return false;
    await this.replace(document, signal);
    return true;
  }

  forget(): Promise<void> {
    return this.replace(undefined, undefined);
  }

  async replace(document: wasm.Document | undefined, signal: Signal): Promise<void> {
    this.#remember(document);
    await this.#records.update(this.#name, unlessLater(document?.record), signal).catch(() => {});
  }

  #remember(document: wasm.Document | undefined): void {
    this.#kept = document && { document, until: Date.now() + document.freshSeconds * 1000 };
  }

  async #fetch(signal: Signal): Promise<wasm.Document> {
    const answer = await this.#transport.exchange(this.#request, { signal }).catch(suggestPins);
    return call(() => new wasm.Document(answer, this.#isNameKey));
  }
}

/** A change that writes `record` over anything but the record of a later release. */
export function unlessLater(record: Uint8Array | undefined): (old?: Uint8Array) => Uint8Array | undefined {
  return (old) => (old && wasm.recordState(old) === "later" ? old : record);
}

function suggestPins(error: unknown): never {
  if (!hasCode(error, "network")) throw error;
  const message = `${error.message}. With requestUrl and tokenKeys, the directory is not needed`;
  throw new VeilkitError("network", message, { cause: error.cause });
}
