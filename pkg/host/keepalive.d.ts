/** Tells `send` whether a body of this size may be marked to outlive the page. */
export declare function withKeepalive<T>(size: number, send: (keepalive: boolean) => Promise<T>): Promise<T>;
