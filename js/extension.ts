// For Manifest V3 in Chromium and Firefox. This entry point has no wasm of its own.

export { type ErrorCode, VeilkitError } from "./error.js";
export { createExtensionFetch } from "./extension/fetch.js";
export { type FlushOptions, keepFlushing } from "./extension/flushing.js";
export { answerNavigations, type NavigationOptions } from "./extension/navigation.js";
export { keepReporting, type ReportingOptions } from "./extension/reporting.js";
