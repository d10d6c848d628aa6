import type { OwnedBytes } from "../bytes.js";
import { call } from "../error.js";
import type * as wasm from "../wasm/sandbox.js";
import type { Exchange, Fault, Party } from "./types.js";

/** By the first part of the path. */
const PARTIES = new Map<string | undefined, Party>([
  ["leader", "leader"],
  ["helper", "helper"],
  ["collector", "collector"],
  ["origin", "origin"],
  ["attester", "attester"],
  ["issuer", "issuer"],
  [".well-known", "issuer"],
  ["ledger", "ledger"],
  ["relay", "relay"],
  ["gateway", "gateway"],
]);

/** Stands before a party. It may answer in its place, or change what `serve` answers. */
export type Front = (request: Request, body: Uint8Array, serve: () => Promise<Response>) => Promise<Response>;

/** A party that asks others before it answers, which the servers in the wasm cannot wait for. */
export type Service = (request: Request, body: OwnedBytes) => Promise<Response>;

/** What lies between the clients and the servers: it carries, records and loses requests. */
export class Network {
  readonly seen: Exchange[] = [];
  readonly fronts = new Map<Party, Front>();
  readonly services = new Map<Party, Service>();
  readonly #faults: { party: Party; fault: Fault }[] = [];
  readonly #servers: wasm.Servers;

  constructor(servers: wasm.Servers) {
    this.#servers = servers;
  }

  failNext(party: Party, fault: Fault): void {
    this.#faults.push({ party, fault });
  }

  async carry(request: Request): Promise<Response> {
    const { method, url } = request;
    const body = new Uint8Array(await request.arrayBuffer());
    request.signal.throwIfAborted();
    const server = PARTIES.get(new URL(url).pathname.split("/")[1]);
    // A preflight is the browser's own business, so it is not recorded and takes no fault.
    const party = method === "OPTIONS" ? undefined : server;
    const index = this.#faults.findIndex((queued) => queued.party === party);
    const fault = index < 0 ? undefined : this.#faults.splice(index, 1)[0]?.fault;

    if (fault === "lostRequest") throw new TypeError("the sandbox lost the request");
    const service = (party && this.services.get(party)) ?? (() => this.#serve(request, body));
    const serve = async (): Promise<Response> => {
      const exchange = party && {
        party,
        method,
        url,
        headers: Object.fromEntries(request.headers),
        body,
        status: 0,
      };
      // Noted first, so that it stands before the requests that it causes.
      if (exchange) this.seen.push(exchange);
      const response = typeof fault === "object" ? refusal(fault) : await service(request, body);
      if (exchange) exchange.status = response.status;
      return response;
    };
    const front = server && this.fronts.get(server);
    const response = await (front ? front(request, body, serve) : serve());
    if (fault === "lostAnswer") throw new TypeError("the sandbox lost the answer");
    return response;
  }

  #serve(request: Request, body: Uint8Array): Response {
    const url = new URL(request.url);
    const head = {
      method: request.method,
      origin: url.origin,
      host: serverName(url),
      path: url.pathname,
      query: [...url.searchParams],
      headers: [...request.headers],
      receivedAt: Math.floor(Date.now() / 1000),
    };
    const answer = call(() => this.#servers.handle(head, body));
    return new Response(answer.body.length > 0 ? answer.body : null, answer);
  }
}

/** A host as Privacy Pass names it, where no port means 443. */
export function serverName(url: URL): string {
  return url.protocol === "http:" && url.port === "" ? `${url.host}:80` : url.host;
}

function refusal({ status, retryAfterSeconds }: Extract<Fault, object>): Response {
  const headers = new Headers({
    "access-control-allow-origin": "*",
    "access-control-expose-headers": "retry-after",
  });
  if (retryAfterSeconds !== undefined) headers.set("retry-after", `${retryAfterSeconds}`);
  return new Response(null, { status, headers });
}
