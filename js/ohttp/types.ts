import type { Bytes } from "../bytes.js";
import type { Store } from "../store/types.js";

/** The settings of an oblivious `fetch`. Whoever runs the relay and the gateway gives you the first two. */
export interface ObliviousOptions {
  /** Where encrypted requests are posted. It must not be run by whoever runs the gateway. */
  relay: string | URL;
  /**
   * The gateway's keys: pinned, as bytes, base64 or hex, with or without length prefixes; or where
   * to fetch them. That request goes directly and shows the address, so pin them if you can.
   */
  gatewayKeys: Bytes | string | { url: string | URL };
  /** The origins that may be asked. The gateway reads and can change all that passes, so any other is "policy". */
  targets: readonly (string | URL)[];
  /** Requests are padded to a multiple of this many bytes, so that the relay learns less from their size. Default 1. */
  padTo?: number;
  /** Reaches the relay, and fetches the gateway's keys. Default: the global one. */
  fetch?: typeof fetch;
  /** Keeps fetched keys. Default: IndexedDB where it exists, else a fresh memory store. */
  store?: Store;
  /** For one request to the relay, or for the keys. Default 30. */
  timeoutSeconds?: number;
}
