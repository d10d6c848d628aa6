import type { Issuer } from "../tokens/types.js";

/** What a resource asks for. */
export interface Resource {
  /** Types 1 and 2, type 3 in its two drafts, or ARC. */
  type: "voprf" | "blindRsa" | "rateLimited01" | "rateLimited06" | "arc";
  /** Type 3: the tokens that a client gets for this origin in a day. ARC: for a credential. Default 3. */
  limit?: number;
  /** ARC's variant. Default "yun-00". */
  arcProfile?: Issuer["arcProfile"];
  /** Whether each challenge has a redemption context of its own. Default: yes, but for ARC. */
  freshContext?: boolean;
  /** Whether the challenge has the issuer's keys in it. Default true. */
  sendsKeys?: boolean;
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
