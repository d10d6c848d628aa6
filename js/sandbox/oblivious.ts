// An Oblivious HTTP relay and gateway. Their statuses are those of Cloudflare's gateway.
import type { OwnedBytes } from "../bytes.js";
import { call, hasCode } from "../error.js";
import * as wasm from "../wasm/sandbox.js";
import type { Service } from "./network.js";
import type { ObliviousSandbox } from "./oblivious-types.js";
import type { Site } from "./site.js";

const REQUEST_TYPE = { "content-type": "message/ohttp-req" };
const KEY_HEADERS = { "content-type": "application/ohttp-keys", "cache-control": "max-age=86400" };

export function obliviousSandbox(site: Site): ObliviousSandbox {
  const gateway = call(() => new wasm.Gateway());
  const gatewayKeys = (): OwnedBytes => call(() => gateway.keys()) as OwnedBytes;
  site.network.services.set("relay", relayService(site));
  site.network.services.set("gateway", gatewayService(site, gateway, gatewayKeys));
  return {
    oblivious: {
      relay: site.at("/relay"),
      gatewayKeys: { url: site.at("/gateway/keys") },
      targets: [site.url.origin],
    },
    gatewayKeys,
    rotateGatewayKey: () => call(() => gateway.rotate()),
  };
}

function relayService(site: Site): Service {
  let latest: object | null = null;
  return async (request, body) => {
    if (routeOf(request) === "GET /relay/latest") return json(latest);
    if (routeOf(request) !== "POST /relay") return answer(404);
    if (request.headers.get("content-type") !== REQUEST_TYPE["content-type"]) return answer(415);
    latest = describe(request, body);
    // None of the client's headers goes further (RFC 9458, section 6.2).
    const forwarded = new Request(site.at("/gateway"), { method: "POST", headers: REQUEST_TYPE, body });
    return site.network.carry(forwarded).catch(() => answer(502));
  };
}

function gatewayService(site: Site, gateway: wasm.Gateway, keys: () => OwnedBytes): Service {
  let latest: object | null = null;

  async function askTarget(opened: wasm.Opened): Promise<Response> {
    let request: Request;
    try {
      const { url, body, ...init } = call(() => opened.request());
      request = new Request(url, { ...init, body: body.length > 0 ? body : null });
      latest = describe(request, body);
    } catch {
      return answer(400);
    }
    return site.network.carry(request).catch(() => answer(500));
  }

  async function passOn(opened: wasm.Opened): Promise<Response> {
    const inner = await askTarget(opened);
    const [status, headers, body] = [
      inner.status,
      [...inner.headers],
      new Uint8Array(await inner.arrayBuffer()),
    ];
    const sealed = call(() => opened.seal({ status, headers, body, url: "" })) as OwnedBytes;
    return answer(200, sealed, { "content-type": "message/ohttp-res" });
  }

  return async (request, body) => {
    if (routeOf(request) === "GET /gateway/keys") return answer(200, keys(), KEY_HEADERS);
    if (routeOf(request) === "GET /gateway/latest") return json(latest);
    if (routeOf(request) !== "POST /gateway") return answer(404);
    let opened: wasm.Opened;
    try {
      opened = call(() => gateway.open(body));
    } catch (error) {
      return answer(hasCode(error, "unknownKey") ? 401 : 400, (error as Error).message);
    }
    return passOn(opened).finally(() => opened.free());
  };
}

function routeOf({ method, url }: Request): string {
  return `${method} ${new URL(url).pathname}`;
}

function describe({ method, url, headers }: Request, body: Uint8Array): object {
  const hex = Array.from(body, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return { method, url, headers: Object.fromEntries(headers), body: hex };
}

function json(value: unknown): Response {
  return answer(200, JSON.stringify(value), { "content-type": "application/json" });
}

function answer(
  status: number,
  body: BodyInit | null = null,
  headers: Record<string, string> = {},
): Response {
  return new Response(body, { status, headers: { ...headers, "access-control-allow-origin": "*" } });
}
