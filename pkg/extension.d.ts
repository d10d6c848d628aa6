export { type ErrorCode, VeilkitError } from "./error.js";
export { createExtensionFetch } from "./extension/fetch.js";
export { type FlushOptions, keepFlushing } from "./extension/flushing.js";
export { answerNavigations, type NavigationOptions } from "./extension/navigation.js";
