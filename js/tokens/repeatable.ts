import { abortable } from "../host/abort.js";
import { type Body, repeatableBody } from "./body.js";
import { isForbidden } from "./sec-headers.js";

/** The headers that `fetch` itself withholds when a redirect leaves the origin, or drops the body. */
const CREDENTIAL_HEADERS = ["authorization", "cookie", "host", "proxy-authorization"];
const BODY_HEADERS = [
  "content-encoding",
  "content-language",
  "content-length",
  "content-location",
  "content-type",
];
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

/** In Node a Request follows a signal only until it is collected, so each lives as long as its answer's body. */
const keptAlive = new WeakMap<object, unknown>();

/** A caller's request, which can be sent again with every option, at its URL or where it was redirected. */
export class RepeatableRequest {
  url: string;
  readonly signal: AbortSignal | undefined;
  readonly #fetch: typeof fetch;
  readonly #original: Request;
  readonly #options: RequestInit;
  readonly #headers: Headers;
  /** All that the caller's signal may reach `fetch` through. */
  readonly #requests: unknown[];
  #method: string;
  #body: Body | undefined;
  #wasRedirected = false;

  static async of(
    input: RequestInfo | URL,
    init: RequestInit | undefined,
    send: typeof fetch,
  ): Promise<RepeatableRequest> {
    // A Request may be of another library's class, which the platform's own would take for a URL.
    const given = typeof (input as Request)?.clone === "function" ? (input as Request) : undefined;
    const original = new ((given?.constructor ?? Request) as typeof Request)(input, init);
    const request = new RepeatableRequest(original, given, init, send);
    request.#body = await abortable(repeatableBody(original, init?.body), request.signal);
    return request;
  }

  private constructor(
    original: Request,
    given: Request | undefined,
    init: RequestInit | undefined,
    send: typeof fetch,
  ) {
    this.url = original.url;
    this.signal = (init?.signal === undefined ? given?.signal : init.signal) ?? undefined;
    this.#fetch = send;
    this.#original = original;
    this.#options = { ...init, ...optionsOf(original), signal: this.signal };
    this.#headers = new Headers([...original.headers]);
    this.#requests = [given, original];
    this.#method = original.method;
  }

  /** Sends it as the caller gave it. */
  send(): Promise<Response> {
    return this.#send(this.#headers, this.#original.redirect);
  }

  /**
   * `fetch` would send the token again after a redirect within the origin, so redirects are followed
   * here. A browser does not tell where they lead, and `integrity` would fail on their bodies.
   */
  async sendWithToken(authorization: string): Promise<Response> {
    const { redirect, integrity } = this.#original;
    const headers = new Headers(this.#headers);
    headers.set("authorization", authorization);
    if (redirect !== "follow" || integrity || isForbidden("Sec-Probe")) return this.#send(headers, redirect);

    let response = await this.#send(headers, "manual");
    for (let count = 1; ; count++) {
      const location = REDIRECT_STATUSES.includes(response.status) && response.headers.get("location");
      // A stand-in for `fetch` that makes its answers up would repeat this one for ever.
      if (!location || (location === this.url && !response.url)) return response;
      discard(response);
      if (count > MAX_REDIRECTS) throw new TypeError("fetch failed: too many redirects");
      this.#follow(response.status, new URL(location, this.url));
      response = await this.#send(this.#headers, "manual");
    }
  }

  /**
   * Moves to the URL that answered, so that a token goes nowhere else. That fails after `fetch` has
   * redirected a POST or the like: it does not tell whether it kept the method and body, and a wrong
   * guess could do the work twice.
   */
  catchUpWith(response: Response): boolean {
    if (!response.redirected) return true;
    if (this.#method !== "GET" && this.#method !== "HEAD") return false;
    this.#moveTo(new URL(response.url));
    return true;
  }

  /** The last response, as `fetch` would have given it. */
  conclude(response: Response): Response {
    keptAlive.set(response.body ?? response, this.#requests);
    if (this.#wasRedirected) Object.defineProperty(response, "redirected", { value: true });
    return response;
  }

  /**
   * A `fetch` may read only its first argument, or know another class of Request, as undici's does.
   * So each argument is complete, and the first reads as its URL too.
   */
  #send(headers: Headers, redirect: RequestRedirect): Promise<Response> {
    const [original, url, method] = [this.#original, this.url, this.#method];
    const init = { ...this.#options, ...this.#body?.(), method, headers, redirect };
    const source = url === original.url && method === original.method ? original : url;
    const request = new (original.constructor as typeof Request)(source, init);
    this.#requests.push(request);
    Object.assign(request, { toString: () => url });
    // The same headers in both, as a `fetch` may change the request's and then pass both on.
    return abortable(this.#fetch(request, { ...init, headers: request.headers }), this.signal);
  }

  /** The Fetch Standard's "HTTP-redirect fetch". */
  #follow(status: number, location: URL): void {
    if (!/^https?:$/.test(location.protocol)) throw new TypeError("fetch failed: a redirect left HTTP");
    if (status === 303 ? this.#method !== "HEAD" : status < 303 && this.#method === "POST") {
      [this.#method, this.#body] = ["GET", undefined];
      for (const name of BODY_HEADERS) this.#headers.delete(name);
    }
    this.#moveTo(location);
  }

  #moveTo(url: URL): void {
    if (url.origin !== new URL(this.url).origin) {
      for (const name of CREDENTIAL_HEADERS) this.#headers.delete(name);
    }
    [this.url, this.#wasRedirected] = [url.href, true];
  }
}

/** For a response that nobody will read. In Node it would hold its connection. */
export function discard(response: Response): void {
  response.body?.cancel?.().catch(() => {});
}

function optionsOf(request: Request): RequestInit {
  const { cache, credentials, integrity, keepalive, referrer, referrerPolicy } = request;
  const mode = request.mode === "navigate" ? "same-origin" : request.mode;
  // Node keeps a Request's proxy under a symbol, and loses it in any copy for another URL.
  const symbol = Object.getOwnPropertySymbols(request).find(
    ({ description }) => description === "dispatcher",
  );
  const dispatcher = symbol && Reflect.get(request, symbol);
  const options = { cache, credentials, integrity, keepalive, mode, referrer, referrerPolicy };
  return { ...options, body: undefined, ...(dispatcher && { dispatcher }) };
}
