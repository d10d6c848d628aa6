// What stands between a client and the sandbox's Leader: a proxy, slow writes, and missing CORS headers.
import { sleep } from "../host/abort.js";
import type { LeaderOptions } from "./dap-types.js";
import type { Front } from "./network.js";

export function leaderFront({ like, hidesErrors, writeDelaySeconds, proxy }: LeaderOptions): Front {
  const isJanus07 = like === "janus-0.7";
  return async (request, body, serve) => {
    if (request.method === "OPTIONS") return isJanus07 ? narrowPreflight() : serve();
    const isUpload = request.method !== "GET";
    const response = (proxy && proxyRefusal(proxy, request, body)) ?? (await serve());
    if (response.ok) {
      if (isUpload && writeDelaySeconds) await sleep(writeDelaySeconds, request.signal);
    } else if (hidesErrors && !request.headers.has("origin")) {
      // No browser is there to do it.
      throw new TypeError("Failed to fetch");
    } else if (hidesErrors || isJanus07) {
      response.headers.delete("access-control-allow-origin");
    }
    return response;
  };
}

function narrowPreflight(): Response {
  const headers = {
    "access-control-allow-origin": "*",
    "access-control-allow-methods": "PUT",
    "access-control-allow-headers": "content-type",
  };
  return new Response(null, { status: 204, headers });
}

function proxyRefusal(
  { status, maxBodyBytes = Infinity, maxHeaderBytes = Infinity }: NonNullable<LeaderOptions["proxy"]>,
  request: Request,
  body: Uint8Array,
): Response | undefined {
  if (status) return page(status, "The proxy cannot pass this on");
  if ([...request.headers].flat().join("").length > maxHeaderBytes)
    return page(400, "Request Header Too Large");
  return body.length > maxBodyBytes ? page(413, "Request Entity Too Large") : undefined;
}

function page(status: number, title: string): Response {
  const headers = { "access-control-allow-origin": "*", "content-type": "text/html" };
  return new Response(`<h1>${status} ${title}</h1>`, { status, headers });
}
