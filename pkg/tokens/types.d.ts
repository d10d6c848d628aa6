import type { Bytes, OwnedBytes } from "../bytes.js";
export interface Challenge {
    tokenType: number;
    issuerName: string;
    /** The origins at which the token can be spent. Empty means any. */
    originInfo: string[];
    /** The encoded TokenChallenge. */
    bytes: Uint8Array;
    tokenKey?: Uint8Array;
    maxAgeSeconds?: number;
}
/** URLs are https, except on loopback. In a page they may be relative. */
export interface Issuer {
    /** Default: the well-known path on `https://<issuer name>`. Not fetched if both options below are set. */
    directory?: string | URL;
    /** Where requests go: an issuer's or attester's URL, or a template with `{?issuer}`. */
    requestUrl?: string;
    /** Pinned token keys. A challenge with any other key is refused. */
    tokenKeys?: Bytes[];
    /** The client's attestation, sent with issuance requests and nowhere else. */
    headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>);
}
export interface TokenClient {
    /** Like `fetch`, and answers a PrivateToken 401 once. A 401 that is not for us comes back as it is. */
    fetch: typeof fetch;
    /** The `Authorization` value that answers a header sent by `origin` (a URL). */
    authorize(wwwAuthenticate: string, options: {
        origin: string | URL;
        signal?: AbortSignal;
    }): Promise<string>;
}
export interface TokenRequest {
    /** The encoded TokenRequest, for the issuer. */
    body: OwnedBytes;
    /** Checks the issuer's TokenResponse and gives the encoded Token. Works once. */
    finalize(response: Bytes): Promise<OwnedBytes>;
}
