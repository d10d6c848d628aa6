import type { Store } from "./types.js";
/** A store that lasts as long as the object does. */
export declare function memoryStore(): Store;
