// An Oblivious HTTP gateway whose cryptography and framing are the ohttp and bhttp crates'.
import { ask } from "./janus.js";

const hex = (bytes) => Buffer.from(bytes).toString("hex");

/**
 * `handle` is the relay and the gateway in one, and gives each decrypted request to `target`.
 * `opened` lists those as bhttp read them.
 */
export function crateGateway(target, { kem = 0x20, aead = 1, isChunked = false } = {}) {
  const gateway = { id: 9, kem, aead };
  const opened = [];
  async function handle(outer) {
    const request = hex(await outer.arrayBuffer());
    const inner = ask("ohttp-oracle", { gateway, request });
    opened.push(inner);
    const body = inner.body ? Buffer.from(inner.body, "hex") : undefined;
    const answer = await target(new Request(inner.url, { ...inner, body }));
    const [status, headers] = [answer.status, [...answer.headers]];
    const response = { status, headers, body: hex(await answer.arrayBuffer()), isChunked };
    const sealed = Buffer.from(ask("ohttp-oracle", { gateway, request, response }), "hex");
    return new Response(sealed, { headers: { "content-type": "message/ohttp-res" } });
  }
  return { handle, opened, keys: ask("ohttp-oracle", { gateway }) };
}
