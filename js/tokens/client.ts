import { call, hasCode } from "../error.js";
import { abortable, signalOf } from "../host/abort.js";
import { type Host, Transport } from "../host/http.js";
import * as wasm from "../wasm/tokens.js";
import { IssuerLink } from "./issuer.js";
import { repeatAt } from "./repeat.js";
import type { Issuer, TokenClient } from "./types.js";

export function openClient(options: Host & { issuers: Record<string, Issuer> }): TokenClient {
  const policy = call(() => new wasm.Policy(options, globalThis.location?.href));
  const transport = new Transport(options);
  const links = new Map<string, IssuerLink>();
  for (const [name, issuer] of Object.entries(options.issuers)) {
    links.set(name, new IssuerLink(name, issuer, transport));
  }

  /** Starts on the first offer whose key will do. */
  async function begin(
    offers: wasm.Offer[],
    signal: AbortSignal | undefined,
  ): Promise<[IssuerLink, wasm.Issuance]> {
    let firstRefusal: unknown;
    for (const offer of offers) {
      const link = links.get(offer.issuerName) as IssuerLink;
      try {
        return [link, await link.begin(offer, signal)];
      } catch (error) {
        if (!hasCode(error, "policy", "unsupported", "malformed")) throw error;
        firstRefusal ??= error;
      }
    }
    throw firstRefusal;
  }

  /** Asks for one token at most, however many offers there are. */
  async function answer(offers: wasm.Offer[], signal: AbortSignal | undefined): Promise<string> {
    const [link, issuance] = await begin(offers, signal);
    return link.finish(issuance, signal);
  }

  /** The challenges in a response that are for us, if any. */
  function offersIn(response: Response, origin: string): wasm.Offer[] | undefined {
    if (response.status !== 401) return undefined;
    try {
      return call(() => policy.offers(response.headers.get("www-authenticate"), { origin }));
    } catch (error) {
      if (hasCode(error, "internal")) throw error;
      return undefined;
    }
  }

  return {
    async authorize(header, options) {
      const signal = signalOf(options);
      const offers = call(() => policy.offers(header, options));
      return answer(offers, signal);
    },

    async fetch(input, init) {
      const request = new Request(input, init);
      const spare = request.clone();
      const response = await transport.fetch(request);
      const offers = offersIn(response, response.redirected ? response.url : request.url);
      const repeat = offers && repeatAt(response, spare);
      if (!repeat) return response;

      // Nobody will read it, and in Node it would hold its connection.
      response.body?.cancel().catch(() => {});
      repeat.headers.set("authorization", await answer(offers, request.signal));
      return abortable(transport.fetch(repeat), request.signal);
    },
  };
}
