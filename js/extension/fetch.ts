import type { SecFetch } from "../tokens/sec-headers.js";
import { requireApi, requireHostPermission } from "./permissions.js";
import { sweep, withHeaders } from "./rules.js";

/**
 * A `fetch` that also sends the `Sec-Token-` headers among `init.headers`, which the browser's own
 * drops. They follow no redirect to another origin. Pass it to `createTokenClient`.
 *
 * @example
 * ```js
 * import { createExtensionFetch } from "veilkit/extension";
 * import { createTokenClient } from "veilkit/tokens";
 *
 * const issuers = { "issuer.example": { requestUrl: "https://attester.example/token-request{?issuer}" } };
 * const client = await createTokenClient({ issuers, fetch: createExtensionFetch() });
 * ```
 */
export function createExtensionFetch(): SecFetch {
  requireApi("declarativeNetRequest");
  void sweep();
  return Object.assign(fetchWithRule, { sendsSecHeaders: true });
}

async function fetchWithRule(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  // `init.headers` may be an iterator, which can be read only once.
  const headers = init?.headers && new Headers(init.headers);
  const dropped = [...(headers ?? [])].filter(([name]) => name.startsWith("sec-token-"));
  if (dropped.length === 0) return fetch(input, headers ? { ...init, headers } : init);

  const request = new Request(input, { ...init, headers });
  const url = new URL(request.url);
  await requireHostPermission(url);
  // Rules see the fragment and servers do not, so it tells parallel requests apart.
  url.hash = `veilkit-${crypto.randomUUID()}`;
  const marked = await withUrl(request, url);
  return withHeaders(dropped, { urlFilter: `|${url.origin}/*${url.hash}|` }, () => fetch(marked));
}

async function withUrl(request: Request, url: URL): Promise<Request> {
  const { method, headers, cache, credentials, integrity, keepalive, mode, redirect, signal } = request;
  const { referrer, referrerPolicy } = request;
  const body = method === "GET" || method === "HEAD" ? undefined : await request.arrayBuffer();
  const kept = { method, headers, cache, credentials, integrity, keepalive, mode, redirect, signal };
  return new Request(url, { ...kept, referrer, referrerPolicy, body });
}
