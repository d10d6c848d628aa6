const CREDENTIAL_HEADERS = ["authorization", "cookie", "host", "proxy-authorization"];
export function repeatAt(response, original) {
    if (!response.redirected)
        return original;
    const { method, cache, integrity, keepalive, mode, referrer, referrerPolicy, signal } = original;
    if (method !== "GET" && method !== "HEAD")
        return undefined;
    const headers = new Headers(original.headers);
    if (new URL(response.url).origin !== new URL(original.url).origin) {
        for (const name of CREDENTIAL_HEADERS)
            headers.delete(name);
    }
    const kept = { method, cache, integrity, keepalive, mode, referrer, referrerPolicy, signal };
    return new Request(response.url, { ...kept, credentials: original.credentials, headers });
}
