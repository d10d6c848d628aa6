/** `pastCaches` asks for a copy that not even the browser's own cache holds. */
export type Load<T> = (pastCaches: boolean, signal: AbortSignal) => Promise<T>;
/** One fetched value, kept while it is fresh. Callers who race share one request. */
export declare class Cached<T extends {
    readonly freshSeconds: number;
}> {
    #private;
    get(load: Load<T>, signal: AbortSignal | undefined): Promise<T>;
    /** The value may be out of date, so the next one comes from the server itself. */
    forget(): void;
}
