import type { Issuer } from "../tokens/types.js";

/** What a resource asks for. */
export interface Resource {
  /** Types 1 and 2, type 3 in its two drafts, ARC, type 5, or Kagi's 0xF91A. */
  type: "voprf" | "blindRsa" | "rateLimited01" | "rateLimited06" | "arc" | "ristretto" | "kagi";
  /** Type 3: the tokens that a client gets for this origin in a day. ARC: for a credential. Default 3. */
  limit?: number;
  /** ARC's variant. Default "yun-00". */
  arcProfile?: Issuer["arcProfile"];
  /** Whether each challenge has a redemption context of its own. Default: yes, but for ARC. */
  freshContext?: boolean;
  /** Whether the challenge has the issuer's keys in it. Default true. */
  sendsKeys?: boolean;
  /** Whether every challenge has one and the same redemption context, as those of Cloudflare's origin do. */
  fixedContext?: boolean;
  /** Whether the challenge names its origin. Default true. If not, its tokens are good at any. */
  namesOrigin?: boolean;
  /** Whether the origin writes and reads quotes. Default true. */
  knowsQuotes?: boolean;
  /** Whether a challenge under a key that the issuer does not list goes before the real one. */
  sendsDecoy?: boolean;
  /** How often the origin takes a token only to redirect to a URL that wants another. Default 0. */
  redirects?: number;
  /** Whether a token gets a page that reloads itself. */
  reloads?: boolean;
  /**
   * What is odd about the directory. It has the drafts' path ("olderPath"), the form of Cloudflare's
   * attester ("nested") or no known form ("unknownShape"), lists keys two hours ahead of their time
   * ("early"), or sends requests to the client's own machine ("loopback").
   */
  directory?: "olderPath" | "nested" | "unknownShape" | "early" | "loopback";
  /** Becomes the issuer's `batch` option. The issuer takes every form, up to 1,000 tokens. */
  batch?: Issuer["batch"];
  /** The issuer grants only so many tokens of a batch. It refuses a larger amortized one whole. */
  grantsAtMost?: number;
  /** Whether the issuer spoils the last proof or signature of a batch. */
  spoilsBatch?: boolean;
}

/** The sandbox's origin, attester and issuer. */
export interface TokenSandbox {
  /** A resource that asks for a type 2 token. */
  readonly protectedUrl: string;
  /** What `createTokenClient` needs to answer it. */
  readonly issuers: Record<string, Issuer>;
  /**
   * The same two for any kind of token. The attester also takes the `headerPrefix` "X-Token-".
   *
   * @example
   * ```js
   * import { createSandbox } from "veilkit/sandbox";
   * import { createTokenClient } from "veilkit/tokens";
   *
   * const sandbox = await createSandbox();
   * const { url, issuers } = sandbox.protect({ type: "arc", limit: 5 });
   * const client = await createTokenClient({ issuers, fetch: sandbox.fetch });
   * console.log((await client.fetch(url)).status);
   * ```
   */
  protect(resource: Resource): { url: string; issuers: Record<string, Issuer> };
  /** Withdraws every token key for a new one. With 4096 bits, the RSA key serves only type 3. */
  rotateTokenKeys(options?: { rsaBits?: 2048 | 4096 }): Promise<void>;
}
