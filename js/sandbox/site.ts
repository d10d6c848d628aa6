import { VeilkitError } from "../error.js";
import type * as wasm from "../wasm/sandbox.js";
import { Network } from "./network.js";

/** The servers at their URL, for the sandbox's own members to work with. */
export class Site {
  readonly network: Network;

  constructor(
    readonly url: URL,
    readonly servers: wasm.Servers,
  ) {
    this.network = new Network(servers);
  }

  at(path: string): string {
    return new URL(path, this.url).href;
  }

  /** A GET, or with a body a POST. Anything but a success is an error. */
  async ask(path: string, body?: BodyInit): Promise<Response> {
    const method = body === undefined ? "GET" : "POST";
    const response = await this.network.carry(new Request(this.at(path), { method, body }));
    if (response.ok) return response;
    const { detail = `status ${response.status}` } = await response.json().catch(() => ({}));
    throw new VeilkitError("rejected", `the sandbox refused ${path}: ${detail}`, { status: response.status });
  }
}
