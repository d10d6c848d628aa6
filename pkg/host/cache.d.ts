/** Fetches the value with these options. "reload" goes past the browser's own cache too. */
export type Load<T> = (options: {
    cache: RequestCache;
    signal: AbortSignal;
}) => Promise<T>;
/** One fetched value, kept while it is fresh. Callers who race share one request. */
export declare class Cached<T extends {
    readonly freshSeconds: number;
}> {
    #private;
    get(load: Load<T>, signal: AbortSignal | undefined): Promise<T>;
    /** The value may be out of date, so the next one comes from the server itself. */
    forget(): void;
}
