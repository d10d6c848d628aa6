/** The signal among a call's options. Throws its reason if it has fired. */
export declare function signalOf(options: {
    signal?: AbortSignal;
} | undefined): AbortSignal | undefined;
/** As `signalOf`, for a call that has no other option. */
export declare function soleSignal(options?: {
    signal?: AbortSignal;
}): AbortSignal | undefined;
/** Settles as `work` does, or with the signal's reason as soon as there is one. */
export declare function abortable<T>(work: T | Promise<T>, signal: AbortSignal | undefined): Promise<T>;
/** Gives `work` a signal that follows the caller's, and that fires as well if the work fails. */
export declare function withController<T>(signal: AbortSignal | undefined, work: (signal: AbortSignal, abort: (reason: unknown) => void) => Promise<T>): Promise<T>;
/** Like `withController`, and fails with a TimeoutError when the time is up. */
export declare function withinTime<T>(seconds: number, signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T>;
export declare function sleep(seconds: number, signal: AbortSignal | undefined): Promise<void>;
