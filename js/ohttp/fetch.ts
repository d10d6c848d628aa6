import { call, fromWasm, VeilkitError } from "../error.js";
import { abortable, signalOf } from "../host/abort.js";
import { Transport } from "../host/http.js";
import { Records } from "../host/records.js";
import type * as wasm from "../wasm/ohttp.js";
import { type Answer, exchange } from "./exchange.js";
import { gatewayKeys } from "./keys.js";
import type { ObliviousOptions } from "./types.js";

/** `new Response` refuses these even an empty body. */
const WITHOUT_BODY = [204, 205, 304];

export function obliviousFetch(client: wasm.Client, options: ObliviousOptions): typeof fetch {
  const transport = new Transport(options);
  const keys = gatewayKeys(client, transport, new Records(options.store, transport.timeoutSeconds));

  async function send(message: wasm.Message, keepalive: boolean, signal: AbortSignal): Promise<Answer> {
    const list = await keys.get(signal);
    // A redirect could lead straight to the gateway.
    const outer = { redirect: "manual", keepalive, signal } as const;
    const exchanging = exchange(
      () => client.exchange(message, list),
      (request) => transport.exchange(request, outer),
    );
    const outcome = await abortable(exchanging, signal);
    if ("status" in outcome) return outcome;
    if (outcome.keyMayBeStale) await keys.planRefresh(list);
    throw fromWasm(outcome.error);
  }

  return async (input, init) => {
    // Node lets go of the caller's signal if the Request that follows it is collected.
    const given = signalOf({ signal: init?.signal ?? undefined });
    const request = toRequest(input, init);
    const { method, url } = request;
    const signal = given ?? request.signal;
    const body = await abortable(request.arrayBuffer(), signal);
    const message = call(() => client.prepare({ method, url, headers: [...request.headers], body }));
    const keepalive = init?.keepalive ?? request.keepalive;
    return toResponse(await send(message, keepalive, signal).finally(() => message.free()), request);
  };
}

function toRequest(input: RequestInfo | URL, init: RequestInit | undefined): Request {
  try {
    return new Request(input, init);
  } catch (cause) {
    // The platform's message may repeat a secret header.
    throw new VeilkitError("invalidArgument", "fetch would refuse this request: see the cause", { cause });
  }
}

function toResponse({ status, headers, body }: Answer, { method, url }: Request): Response {
  const hasBody = method !== "HEAD" && !WITHOUT_BODY.includes(status);
  const response = new Response(hasBody ? body : null, { status, headers });
  return Object.defineProperty(response, "url", { value: url.replace(/#.*/, "") });
}
