import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { buffer } from "node:stream/consumers";

export type Handler = (request: Request) => Response | Promise<Response>;

export interface Server {
  url: string;
  close(): Promise<void>;
}

const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/** Serves on loopback. `prepare` learns the server's URL. If the handler throws, the line drops. */
export async function serve(prepare: (url: string) => Handler | Promise<Handler>, port = 0): Promise<Server> {
  const server = createServer().listen(port, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, "close");
  };

  const handler = (async () => prepare(url))();
  server.on("request", (incoming, outgoing) => {
    handler.then((handle) => relay(handle, url, incoming, outgoing)).catch(() => outgoing.destroy());
  });
  await handler.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return { url, close };
}

/** Serves the files of a folder under a Content-Security-Policy. */
export function files(folder: string, policy = "script-src 'self' 'wasm-unsafe-eval'"): Handler {
  return async (request) => {
    // The URL parser has resolved every "..", and nothing is decoded, so the path stays inside.
    const path = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const type = MEDIA_TYPES[extname(path)];
    const content = type && (await readFile(join(folder, path)).catch(() => undefined));
    if (!content) return new Response(null, { status: 404 });
    return new Response(content, { headers: { "content-type": type, "content-security-policy": policy } });
  };
}

async function relay(
  handle: Handler,
  url: string,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const body = await buffer(incoming);
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [
    name,
    `${value}`,
  ]);
  const init = { method: incoming.method, headers, body: body.length > 0 ? body : undefined };
  const response = await handle(new Request(`${url}${incoming.url}`, init));
  const content = new Uint8Array(await response.arrayBuffer());
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(content);
}
