/** The signal among a call's options. Throws its reason if it has fired. */
export declare function signalOf(options: {
    signal?: AbortSignal;
} | undefined): AbortSignal | undefined;
/** Settles as `work` does, or with the signal's reason as soon as there is one. */
export declare function abortable<T>(work: T | Promise<T>, signal: AbortSignal | undefined): Promise<T>;
export declare function sleep(seconds: number, signal: AbortSignal | undefined): Promise<void>;
