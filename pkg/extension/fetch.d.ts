import type { SecFetch } from "../tokens/sec-headers.js";
/**
 * A `fetch` that also sends the `Sec-Token-` headers among `init.headers`, which the browser's own
 * drops. They follow no redirect to another origin. Pass it to `createTokenClient`.
 */
export declare function createExtensionFetch(): SecFetch;
