import { call, VeilkitError } from "../error.js";
import { signalOf, withController } from "../host/abort.js";
import { Transport } from "../host/http.js";
import { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import { Answering, type TokenSteps } from "./answering.js";
import { fetchWithTokens } from "./fetch.js";
import { IssuerLink } from "./issuer.js";
import type { TokenClient, TokenClientOptions } from "./types.js";
import { Wallet } from "./wallet.js";

export function openClient(
  options: TokenClientOptions,
  stepsFor: (wallet: Wallet) => TokenSteps,
): TokenClient {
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
  const wallet = new Wallet(records, warn);
  const parts = { steps: stepsFor(wallet), links, wallet, warn };
  /** Each prefetch that has not ended, with the way to abort it. */
  const prefetches = new Map<Promise<number>, (reason: unknown) => void>();
  const cleared = new VeilkitError("storage", "the wallet was cleared");

  return {
    async authorize(header, options) {
      const signal = signalOf(options);
      const offers = call(() => policy.offers(header, options));
      return new Answering(parts, offers, signal).authorize();
    },

    async prefetch(header, options) {
      const signal = signalOf(options);
      const count = call(() => wasm.prefetchCount(options));
      const offers = call(() => policy.offersAhead(header, options));
      let running: Promise<number> | undefined;
      try {
        return await withController(signal, (inner, abort) => {
          running = new Answering(parts, offers, inner).prefetch(count);
          prefetches.set(running, abort);
          return running;
        });
      } catch (error) {
        // It has yet to take its claim out of the store.
        await running?.catch(() => {});
        if (error === cleared) return 0;
        throw error;
      } finally {
        if (running) prefetches.delete(running);
      }
    },

    async clear() {
      for (const abort of prefetches.values()) abort(cleared);
      await Promise.allSettled(prefetches.keys());
      for (const link of links.values()) link.directories.reset();
      await wallet.clear();
    },

    fetch: fetchWithTokens({
      fetch: transport.fetch,
      offers: (header, request) => call(() => policy.offersInFetch(header, request)),
      authorize: (offers, signal) => new Answering(parts, offers, signal).authorize(),
      warn,
    }),
  };
}
