/** A `fetch` that gets `Sec-` headers to the server by some way of its own says so by this mark. */
export type SecFetch = typeof fetch & {
    sendsSecHeaders?: boolean;
};
/** Browsers drop forbidden headers without a word, and the attester's refusal would not tell why. */
export declare function requireSendable(prefix: string, fetch: SecFetch | undefined): void;
