import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { VeilkitError } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { serve } from "../../www/server/http.ts";

/** Asserts a VeilkitError with this code and a matching message, and returns it. */
export async function fails(promise, code, message = /./) {
  const error = await promise.then(
    () => assert.fail(`expected ${code} ${message}, but it succeeded`),
    (error) => error,
  );
  assert.ok(error instanceof VeilkitError, error);
  assert.equal(error.code, code, error.message);
  assert.match(error.message, message);
  return error;
}

/** Serves on loopback until the test ends, and gives the URL. */
export async function serveDuring(t, prepare) {
  const server = await serve(prepare);
  t.after(server.close);
  return server.url;
}

/** A handler that pages of any origin can use. */
export const withCors = (handle) => async (request) => {
  const response = request.method === "OPTIONS" ? new Response() : await handle(request);
  const headers = new Headers(response.headers);
  headers.set("access-control-allow-origin", "*");
  headers.set("access-control-allow-methods", "*");
  headers.set("access-control-allow-headers", "authorization, *");
  headers.set("access-control-expose-headers", "*");
  return new Response(response.body, { status: response.status, headers });
};

/** `bytes` behind a big-endian length of `size` bytes. */
export function opaque(size, bytes) {
  const [length, content] = [Buffer.alloc(size), Buffer.from(bytes)];
  length.writeUIntBE(content.length, 0, size);
  return Buffer.concat([length, content]);
}

/** The same bytes in the middle of a larger buffer. */
export function atOffset(bytes) {
  const buffer = new Uint8Array(bytes.length + 10).fill(0xee);
  buffer.set(bytes, 3);
  return new DataView(buffer.buffer, 3, bytes.length);
}

/** Every prefix of `bytes`, and every copy with one bit of one byte flipped. */
export function* damaged(bytes) {
  for (let index = 0; index < bytes.length; index++) {
    yield Uint8Array.from(bytes.subarray(0, index));
    yield Uint8Array.from(bytes, (byte, at) => (at === index ? byte ^ (1 << (index % 8)) : byte));
  }
}

/** Gives `random(least, most)`, for numbers or bigints, whose sequence follows from `seed`. */
export function seeded(seed) {
  let counter = 0;
  return (least, most) => {
    const draw = BigInt(`0x${createHash("sha256").update(`${seed} ${counter++}`).digest("hex")}`);
    const value = BigInt(least) + (draw % (BigInt(most) - BigInt(least) + 1n));
    return typeof least === "bigint" ? value : Number(value);
  };
}

/** Serves a sandbox until the test ends. `wrap` makes the handler from it. */
export async function serveSandbox(t, wrap = (sandbox) => sandbox.fetch) {
  let sandbox;
  await serveDuring(t, async (url) => {
    sandbox = await createSandbox({ url });
    return wrap(sandbox);
  });
  return sandbox;
}
