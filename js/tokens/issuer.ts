import { call, hasCode, VeilkitError } from "../error.js";
import { abortable } from "../host/abort.js";
import { Cached, type Source } from "../host/cache.js";
import { answerCipher } from "../host/ciphers.js";
import { drive } from "../host/coroutine.js";
import { type Outgoing, type Transport, toHeaders } from "../host/http.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import type { Issuer } from "./types.js";

/** A client's traffic with one issuer. */
export class IssuerLink {
  readonly #transport: Transport;
  readonly #records: Records;
  readonly #attestation: () => Headers | Promise<Headers>;
  /** By URL. */
  readonly #documents = new Map<string, Cached<wasm.Document>>();

  constructor(name: string, { headers }: Issuer, transport: Transport, records: Records) {
    const check = (given: HeadersInit | undefined): Headers => toHeaders(given, `issuers.${name}.headers`);
    if (typeof headers === "function") {
      this.#attestation = async () => check(await headers());
    } else {
      const fixed = check(headers);
      this.#attestation = () => fixed;
    }
    this.#transport = transport;
    this.#records = records;
  }

  /** Gives an offer all that it wants to know from the issuer. */
  async inform(offer: wasm.Offer, signal: AbortSignal | undefined): Promise<void> {
    for (let request = offer.wanted(); request; request = offer.wanted()) {
      try {
        const document = await this.#document(request).get(signal);
        call(() => offer.learn(document));
      } catch (error) {
        if (hasCode(error, "rejected", "malformed")) await this.#document(request).forget();
        if (!hasCode(error, "network", "rejected", "malformed") || !offer.lookElsewhere()) throw error;
      }
    }
  }

  /** Carries an issuance out, and frees it. */
  async issue(issuance: wasm.Issuance, signal: AbortSignal | undefined): Promise<wasm.Issued> {
    try {
      const [headers, { request }] = [await abortable(this.#attestation(), signal), issuance];
      // `fetch` would carry headers other than Authorization along to any origin.
      const isPlain = [...headers].length === 0 && !issuance.identifiesClient;
      const options = { headers, redirect: isPlain ? "follow" : "manual", signal } as const;
      const answer = await this.#transport.exchange(request, options);
      return await drive(() => issuance.finish(answer), answerCipher);
    } catch (error) {
      // The directory may be out of date (RFC 9578, section 4).
      if (hasCode(error, "rejected", "verificationFailed", "network")) await this.doubt();
      throw error;
    } finally {
      issuance.free();
    }
  }

  /** What the issuer published is fetched anew, past every cache. */
  async doubt(): Promise<void> {
    await Promise.all([...this.#documents.values()].map((document) => document.forget()));
  }

  /** Drops what is in memory. */
  reset(): void {
    this.#documents.clear();
  }

  #document(request: Outgoing): Cached<wasm.Document> {
    const source: Source<wasm.Document> = {
      name: wasm.Document.recordName(request.url),
      fromRecord: wasm.Document.fromRecord,
      fetch: async (options) => {
        const answer = await this.#transport.exchange(request, options).catch(suggestPins);
        return call(() => new wasm.Document(answer));
      },
    };
    const document = this.#documents.get(request.url) ?? new Cached(source, this.#records, wasm);
    this.#documents.set(request.url, document);
    return document;
  }
}

function suggestPins(error: unknown): never {
  if (!hasCode(error, "network")) throw error;
  const message = `${error.message}. With requestUrl and tokenKeys, the directory is not needed`;
  throw new VeilkitError("network", message, { cause: error.cause });
}
