import type { OwnedBytes } from "../bytes.js";

/** An Oblivious HTTP relay and gateway. In `seen`, what the gateway decrypted is the target's request. */
export interface ObliviousSandbox {
  /** Options for `createObliviousFetch`, with the sandbox's own origin as the target. */
  readonly oblivious: { relay: string; gatewayKeys: { url: string }; targets: string[] };
  /** The gateway's present keys, to pin. */
  gatewayKeys(): OwnedBytes;
  /** Makes the key that clients hold stale. The gateway then answers them with a plain 401. */
  rotateGatewayKey(): void;
}
