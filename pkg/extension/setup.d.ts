/** An API is there only if the manifest asks for it. Firefox has the name `chrome` too. */
export declare function requireApi(name: "alarms" | "declarativeNetRequest" | "webRequest"): void;
/** Refuses unknown options, and anything but a function for those that are named in `functions`. */
export declare function checkOptions(options: object, functions: [string, ...string[]], others: string[]): void;
/** Work in the background has no caller to reject. */
export declare function logError(error: unknown): void;
