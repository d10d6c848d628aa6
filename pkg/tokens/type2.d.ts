/** Bytes that you give: any view, at any offset. They are never changed. */
type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
type OwnedBytes = ReturnType<Uint8Array["slice"]>;

/**
 * Where veilkit keeps what must outlive a page: bytes under string keys. The bytes are veilkit's
 * own, and neither side changes an array that it has handed over.
 */
interface Store {
    /** The keys that begin with `prefix`, in any order. */
    keys(prefix: string): Promise<string[]>;
    get(key: string): Promise<Uint8Array | undefined>;
    /**
     * Replaces a value with what `change` makes of it; `undefined` is no value. This must be atomic
     * among all who share the store, and durable once it resolves. If `change` throws, nothing is
     * written. A store may call `change` again after a conflict: the last call counts.
     */
    update(key: string, change: (value: Uint8Array | undefined) => Uint8Array | undefined): Promise<void>;
}

/** How veilkit reaches the outside. */
interface Host {
    /** Called as `fetch(url, init)` or `fetch(request)`. Default: the global one. */
    fetch?: typeof fetch;
    /** Default: IndexedDB where it exists, else a fresh memory store. */
    store?: Store;
    /** For one HTTP request of veilkit's own, or one call to the store. Default 30. */
    timeoutSeconds?: number;
}
/** Where an entry point's wasm can come from. */
type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;
/** `parts` are further wasm files, which are otherwise loaded from beside the script if they are needed. */
type Init<Part extends string> = (source?: WasmSource, parts?: {
    [Name in Part]?: WasmSource;
}) => Promise<void>;

/** Whose fault a failure is. docs/errors.md has the cure for each. */
type ErrorCode = "invalidArgument" | "malformed" | "unsupported" | "tooLarge" | "network" | "rejected" | "rateLimited" | "policy" | "forbiddenHeader" | "unknownKey" | "verificationFailed" | "claimMismatch" | "storage" | "internal";
interface Details {
    status?: number;
    problem?: string;
    retryAfterSeconds?: number;
    response?: Response;
    cause?: unknown;
}
/** One class for all entry points. The message names the cause and, where there is one, the cure. */
declare class VeilkitError extends Error {
    readonly name = "VeilkitError";
    /** Whose fault it is. Programs should go by this, and not by the message. */
    readonly code: ErrorCode;
    /** The HTTP status of a server's refusal. */
    readonly status?: number;
    /** The last part of a DAP problem type, such as "outdatedConfig". */
    readonly problem?: string;
    /** How long an aggregator or issuer has asked to be left alone, from its `Retry-After`. */
    readonly retryAfterSeconds?: number;
    /** When `client.fetch` could not get a token: the origin's 401, unread, as it may offer another way in. */
    readonly response?: Response;
    constructor(code: ErrorCode, message: string, details?: Details);
}

/** A `fetch` that gets `Sec-` headers to the server by some way of its own says so by this mark. */
type SecFetch = typeof fetch & {
    sendsSecHeaders?: boolean;
};

/** A server's request for a token, from the `WWW-Authenticate` header of its 401. */
interface Challenge {
    /** The kind of token, by its number in the Privacy Pass registry. */
    tokenType: number;
    /** The issuer whose tokens the server takes. */
    issuerName: string;
    /** The origins at which the token can be spent. Empty means any. */
    originInfo: string[];
    /** The encoded TokenChallenge. */
    bytes: Uint8Array;
    /** The issuer's public key, by the server's word. */
    tokenKey?: Uint8Array;
    /** For how long the server takes an answer. */
    maxAgeSeconds?: number;
    /** ARC: how many tokens the origin takes from one credential. */
    rateLimit?: number;
}
/** What an attestation is wanted for. */
interface AttestationRequest {
    /** The origin whose challenge is answered, such as "https://origin.example". */
    origin: string;
    /** That challenge. */
    challenge: Challenge;
    /** Fires when nobody waits for the attestation any more. */
    signal: AbortSignal;
}
/** How an issuer takes several tokens in one request. Its documentation says which, as no message does. */
interface Batch {
    /** "generic" carries any token type. "amortized" and "kagi" carry types 1, 5 and 0xF91A. */
    form: "generic" | "amortized" | "kagi";
    /** The tokens in each request, from 1 to 1,000. */
    size: number;
}
/** A piece of public metadata, which both the issuer and the origin see. */
interface Extension {
    /** Its number, from 0 to 65,535. */
    type: number;
    /** Its content. */
    data: Bytes;
}
/**
 * A service that you trust to issue tokens. For one that follows RFC 9578, `{}` is enough.
 * URLs are https, except on loopback. In a page they may be relative.
 */
interface Issuer {
    /** Default: the well-known path on `https://<issuer name>`. Not fetched when nothing is needed from it. */
    directory?: string | URL;
    /** Where requests go: an issuer's or attester's URL, or a template with `{?issuer}`. Type 3 needs it. */
    requestUrl?: string;
    /** Pinned token keys, as bytes or base64url. A challenge with any other key is refused. Type 3's name keys may be among them. */
    tokenKeys?: (Bytes | string)[];
    /** The client's attestation, sent with issuance requests and nowhere else. */
    headers?: HeadersInit | ((asked: AttestationRequest) => HeadersInit | Promise<HeadersInit>);
    /** `prefetch` then asks for `size` tokens in one request, however many are missing. */
    batch?: Batch;
    /** Type 0xDA7A: the public metadata to ask for. Default: none. */
    extensions?: Extension[];
    /** The issuer's variant of ARC, which nothing on the wire tells. Default "yun-00". */
    arcProfile?: "yun-00" | "ietf-01" | "ietf-01-fs02";
    /** ARC: the rate limits to accept, as a rare one marks a client; and one for a challenge without any. */
    arcLimits?: {
        min?: number;
        max?: number;
        default?: number;
    };
    /** Type 3: replaces "Sec-Token-" for an attester that accepts names which a page may send. */
    headerPrefix?: string;
}
/** What `createTokenClient` takes. Only `issuers` is needed. */
interface TokenClientOptions extends Host {
    /** By the name that challenges use. No other issuer is ever contacted. */
    issuers: Record<string, Issuer>;
    /** Sends every request, to origins and issuers alike. Default: the global one. */
    fetch?: SecFetch;
    /**
     * Whether the token is written in quotes, which some servers cannot read. Default: `authorize`
     * quotes it, and `fetch` writes it as the challenge was written.
     */
    quoteToken?: boolean;
    /** Told of what is no reason to reject, such as why `fetch` left a 401 unanswered, or a fault in the store. */
    onWarning?: (warning: VeilkitError, response?: Response) => void;
}
/** Obtains, keeps and spends tokens. Its methods need no `this`. */
interface TokenClient {
    /**
     * Like `fetch`, and answers a PrivateToken 401 once for each URL. A 401 that is not for us comes
     * back as it is. If no token can be had, the error has the 401 as its `response`.
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const response = await client.fetch("https://origin.example/search", { method: "POST", body: "q=owls" });
     * ```
     */
    fetch: typeof fetch;
    /**
     * The `Authorization` value that answers a header sent by `origin` (a URL).
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const origin = "https://origin.example/article";
     * const header = (await fetch(origin)).headers.get("www-authenticate") ?? "";
     * await fetch(origin, { headers: { authorization: await client.authorize(header, { origin }) } });
     * ```
     */
    authorize(wwwAuthenticate: string, options: {
        origin: string | URL;
        signal?: AbortSignal;
    }): Promise<string>;
    /**
     * Has tokens issued now until `count` are stored (default 10), and resolves to how many there
     * are. They answer the very same challenge when it comes again. Type 3 and ARC have no such tokens.
     *
     * @example
     * ```js
     * import { createTokenClient } from "veilkit/tokens";
     *
     * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
     * const origin = "https://origin.example/";
     * const header = (await fetch(origin)).headers.get("www-authenticate") ?? "";
     * await client.prefetch(header, { origin, count: 30 });
     * ```
     */
    prefetch(wwwAuthenticate: string, options: {
        origin: string | URL;
        count?: number;
        signal?: AbortSignal;
    }): Promise<number>;
    /** Forgets the tokens, credentials, client keys and directories of every client on this store. A `prefetch` that is running stores nothing more, and resolves to 0. */
    clear(): Promise<void>;
}
/** One token that waits for the issuer's answer. */
interface TokenRequest {
    /** The encoded TokenRequest, for the issuer. */
    body: OwnedBytes;
    /** Checks the issuer's TokenResponse and gives the encoded Token. Works once. */
    finalize(response: Bytes): Promise<OwnedBytes>;
}

/** A store that the origin's tabs and workers share. It opens its database on first use. */
declare function indexedDbStore(name?: string): Store;

/** A store that lasts as long as the object does: for tests, and where a browser blocks storage. */
declare function memoryStore(): Store;

/**
 * Optional: load the wasm now, or from somewhere other than beside this script. It takes the
 * further files of `veilkit/tokens` too, and loads none of them.
 */
declare const init: Init<"batches" | "ciphers">;
/**
 * The PrivateToken challenges of type 2, in order. Keys are judged only when used.
 *
 * @example
 * ```js
 * import { parseChallenges } from "veilkit/tokens/type2";
 *
 * const response = await fetch("https://origin.example/");
 * const challenges = await parseChallenges(response.headers.get("www-authenticate") ?? "");
 * console.log(challenges.map(({ issuerName }) => issuerName));
 * ```
 */
declare function parseChallenges(wwwAuthenticate: string): Promise<Challenge[]>;
/**
 * Makes a client that answers servers' requests for tokens of type 2. Only the issuers that you list
 * are ever contacted.
 *
 * @example
 * ```js
 * import { createTokenClient } from "veilkit/tokens/type2";
 *
 * const client = await createTokenClient({ issuers: { "issuer.example": {} } });
 * const response = await client.fetch("https://origin.example/article");
 * ```
 */
declare function createTokenClient(options: TokenClientOptions): Promise<TokenClient>;
/**
 * Obtains one token over a transport of your own. Checking the challenge's origin and key is up to
 * you.
 *
 * @example
 * ```js
 * import { createTokenRequest, parseChallenges } from "veilkit/tokens/type2";
 *
 * const refusal = await fetch("https://origin.example/");
 * for (const challenge of await parseChallenges(refusal.headers.get("www-authenticate") ?? "")) {
 *   const { body, finalize } = await createTokenRequest(challenge);
 *   const headers = { "content-type": "application/private-token-request" };
 *   const answer = await fetch("https://issuer.example/token-request", { method: "POST", headers, body });
 *   console.log(await finalize(await answer.arrayBuffer()));
 * }
 * ```
 */
declare function createTokenRequest(challenge: Challenge): Promise<TokenRequest>;

export { VeilkitError, createTokenClient, createTokenRequest, indexedDbStore, init, memoryStore, parseChallenges };
export type { AttestationRequest, Batch, Bytes, Challenge, ErrorCode, Extension, Host, Issuer, Store, TokenClient, TokenClientOptions, TokenRequest };
