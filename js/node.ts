// For Node and the runtimes that have its modules. This entry point has no wasm.

export { type ErrorCode, VeilkitError } from "./error.js";
export { fileStore } from "./store/files/store.js";
export type { Store } from "./store/types.js";
