import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

export type Handler = (request: Request) => Response | Promise<Response>;

export interface Server {
  url: string;
  close(): Promise<void>;
}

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
  // A token is bound to the origin's name as the client wrote it.
  const origin = url.replace(
    "127.0.0.1",
    /^localhost:/i.test(`${incoming.headers.host}`) ? "localhost" : "$&",
  );
  const response = await handle(new Request(`${origin}${incoming.url}`, init));
  const content = new Uint8Array(await response.arrayBuffer());
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(content);
}
