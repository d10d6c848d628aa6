import { call, VeilkitError } from "../error.js";
import { abortable, signalOf } from "../host/abort.js";
import { Transport } from "../host/http.js";
import { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import { Answering } from "./answering.js";
import { IssuerLink } from "./issuer.js";
import { repeatAt } from "./repeat.js";
import type { TokenClient, TokenClientOptions } from "./types.js";
import { Wallet } from "./wallet.js";

const HIDDEN =
  "the 401 shows no WWW-Authenticate header. Another origin must name it in Access-Control-Expose-Headers, " +
  "and Firefox shows it only if it is sent on one line";
const REDIRECTED =
  "the challenge came after a redirect, and fetch does not tell whether that kept the request's method and " +
  "body: send the request to the response's URL";

export function openClient(options: TokenClientOptions): TokenClient {
  const { location } = globalThis as { location?: Location };
  const topUrl = Array.from(location?.ancestorOrigins ?? []).at(-1) ?? location?.href;
  const policy = call(() => new wasm.Policy(options, location?.href, topUrl));
  const { onWarning: warn = () => {} } = options;
  if (typeof warn !== "function") throw new VeilkitError("invalidArgument", "onWarning must be a function");

  const transport = new Transport(options);
  const records = new Records(options.store, transport.timeoutSeconds);
  const links = new Map<string, IssuerLink>();
  for (const [name, issuer] of Object.entries(options.issuers)) {
    links.set(name, new IssuerLink(name, issuer, transport, records));
  }
  const means = { links, wallet: new Wallet(records, warn), fetch: options.fetch };

  /** How to answer a 401, or nothing if it is not ours to answer. */
  function judge(response: Response, request: Request): [wasm.Offer[], Request] | undefined {
    try {
      const header = response.headers.get("www-authenticate");
      if (header === null) throw new VeilkitError("network", HIDDEN);
      const origin = response.redirected ? response.url : request.url;
      const [offers, repeat] = [call(() => policy.offers(header, { origin })), repeatAt(response, request)];
      if (repeat) return [offers, repeat];
      throw new VeilkitError("unsupported", REDIRECTED);
    } catch (error) {
      if (!(error instanceof VeilkitError) || error.code === "internal") throw error;
      warn(error, response);
      return undefined;
    }
  }

  return {
    async authorize(header, options) {
      const answering = new Answering(means, signalOf(options));
      return answering.authorize(call(() => policy.offers(header, options)));
    },

    async prefetch(header, options) {
      const answering = new Answering(means, signalOf(options));
      const count = call(() => wasm.prefetchCount(options));
      return answering.prefetch(
        call(() => policy.offersAhead(header, options)),
        count,
      );
    },

    async clear() {
      for (const link of links.values()) link.reset();
      await means.wallet.clear();
    },

    async fetch(input, init) {
      const request = new Request(input, init);
      const spare = request.clone();
      const response = await transport.fetch(request);
      const [offers, repeat] = (response.status === 401 && judge(response, spare)) || [];
      if (!offers || !repeat) return response;

      // Nobody will read it, and in Node it would hold its connection.
      response.body?.cancel().catch(() => {});
      repeat.headers.set("authorization", await new Answering(means, request.signal).authorize(offers));
      return abortable(transport.fetch(repeat), request.signal);
    },
  };
}
