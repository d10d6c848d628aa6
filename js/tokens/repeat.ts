/** The headers that `fetch` itself withholds when a redirect leaves the origin. */
const CREDENTIAL_HEADERS = ["authorization", "cookie", "host", "proxy-authorization"];

/**
 * The request that repeats `original` at the URL which answered, so that a token goes nowhere else.
 * There is none after a redirected POST or the like: `fetch` does not tell whether the redirect
 * kept the method and body, and a wrong guess could do the work twice.
 */
export function repeatAt(response: Response, original: Request): Request | undefined {
  if (!response.redirected) return original;
  const { method, cache, integrity, keepalive, mode, referrer, referrerPolicy, signal } = original;
  if (method !== "GET" && method !== "HEAD") return undefined;

  const headers = new Headers(original.headers);
  if (new URL(response.url).origin !== new URL(original.url).origin) {
    for (const name of CREDENTIAL_HEADERS) headers.delete(name);
  }
  const kept = { method, cache, integrity, keepalive, mode, referrer, referrerPolicy, signal };
  return new Request(response.url, { ...kept, credentials: original.credentials, headers });
}
