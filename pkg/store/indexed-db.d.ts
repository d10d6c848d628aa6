import type { Store } from "./types.js";
/** A store that the origin's tabs and workers share. It opens its database on first use. */
export declare function indexedDbStore(name?: string): Store;
