import type { OwnedBytes } from "../bytes.js";
import { hasCode, VeilkitError } from "../error.js";
import { withinTime } from "./abort.js";
import { isInBrowser } from "./browser.js";
import { withKeepalive } from "./keepalive.js";
import type { Host } from "./types.js";

/** A request that the wasm built. */
export interface Outgoing {
  method: string;
  url: string;
  headers: [string, string][];
  body?: OwnedBytes;
}

/** An answer, for the wasm to read. */
export interface Incoming {
  status: number;
  url: string;
  headers: [string, string][];
  body: Uint8Array;
}

export interface ExchangeOptions extends Pick<RequestInit, "redirect"> {
  /** The caller's. The protocol's own win. */
  headers?: Headers;
  /** Lets the request outlive the page, if its body is small enough. */
  keepalive?: boolean;
  signal: AbortSignal | undefined;
}

const MAX_BODY_BYTES = 1 << 20;
/** Timers fire at once from 2^31 milliseconds on. */
const MAX_TIMEOUT_SECONDS = 2_000_000;

export class Transport {
  readonly fetch: typeof fetch;
  readonly timeoutSeconds: number;

  constructor({ fetch = globalThis.fetch, timeoutSeconds = 30 }: Host, optionName = "fetch") {
    if (typeof fetch !== "function") {
      throw new VeilkitError("invalidArgument", `${optionName} must be a function`);
    }
    if (
      typeof timeoutSeconds !== "number" ||
      !(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)
    ) {
      const message = `timeoutSeconds must be a number above 0 and up to ${MAX_TIMEOUT_SECONDS}`;
      throw new VeilkitError("invalidArgument", message);
    }
    // A browser's fetch refuses to be called as a method of ours.
    this.fetch = (...parameters) => fetch(...parameters);
    this.timeoutSeconds = timeoutSeconds;
  }

  /** Sends a request that carries nothing to know the user by, and reads the whole answer. */
  async exchange(request: Outgoing, options: ExchangeOptions): Promise<Incoming> {
    const send = (keepalive: boolean): Promise<Incoming> =>
      withinTime(this.timeoutSeconds, options.signal, (signal) =>
        this.#send(request, { ...options, keepalive, signal }),
      );
    try {
      return await (options.keepalive ? withKeepalive(request.body?.length ?? 0, send) : send(false));
    } catch (cause) {
      options.signal?.throwIfAborted();
      if (hasCode(cause, "tooLarge", "forbiddenHeader")) throw cause;
      const reason =
        (cause as Error | undefined)?.name === "TimeoutError"
          ? `(timed out ${(cause as Error).message})`
          : `(${describe(cause)})${isInBrowser() ? "; in a page, an answer hidden by CORS looks the same" : ""}`;
      throw new VeilkitError("network", `no answer from ${place(request.url)} ${reason}`, { cause });
    }
  }

  async #send({ url, method, body, ...request }: Outgoing, init: ExchangeOptions): Promise<Incoming> {
    const headers = new Headers(init.headers);
    for (const [name, value] of request.headers) headers.set(name, value);
    const response = await this.fetch(url, { ...init, ...anonymous(), method, headers, body });
    return {
      status: response.status,
      url: response.url || url,
      headers: [...response.headers],
      body: await readBody(response, url),
    };
  }
}

/** The HTTP cache is passed by too: an ETag would mark the client, and a key's lifetime would double. */
function anonymous(): RequestInit {
  // Cloudflare Workers with an old compatibility date refuse the member, and have no such cache.
  const hasCache = typeof Request === "undefined" || "cache" in Request.prototype;
  return { credentials: "omit", referrerPolicy: "no-referrer", ...(hasCache && { cache: "no-store" }) };
}

/** Checks headers that the caller gave. They may be secret, so the error does not repeat them. */
export function toHeaders(headers: HeadersInit | undefined, name: string): Headers {
  try {
    return new Headers(headers);
  } catch {
    throw new VeilkitError("invalidArgument", `${name} must be valid HTTP header names and values`);
  }
}

async function readBody(response: Response, url: string): Promise<Uint8Array> {
  // The polyfills that tests use have no streams.
  if (response.body === undefined) return new Uint8Array(await response.arrayBuffer());
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    length += next.value.length;
    if (length > MAX_BODY_BYTES) {
      throw new VeilkitError("tooLarge", `the answer from ${place(url)} is over ${MAX_BODY_BYTES} bytes`);
    }
    chunks.push(next.value);
  }
  const body = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    body.set(chunk, offset);
    offset += chunk.length;
  }
  return body;
}

/** Node's fetch says only "fetch failed", and keeps the reason one level down. */
function describe(failure: unknown): string {
  const reason = (failure as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  return typeof reason === "string" ? `${failure}: ${reason}` : `${failure}`;
}

/** A URL for a message: without its query, which may hold a secret. */
function place(url: string): string {
  return url.replace(/[?#].*/, "");
}
