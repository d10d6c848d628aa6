// The oblivious fetch, through a gateway on the ohttp and bhttp crates, and on RFC 9458's example.
import assert from "node:assert/strict";
import { test } from "node:test";
import { crateGateway } from "../support/gateway.js";
import { serveDuring, withCors } from "../support/helpers.js";
import { aggregate, keys, taskId } from "../support/janus.js";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

/** Nothing answers at this name, so whatever reaches the target came through the gateway. */
const TARGET = "https://leader.invalid";

async function serveGateway(t, target, options) {
  const gateway = crateGateway(target, options);
  const outer = [];
  const handle = (request) => {
    if (request.method === "GET") return new Response(Buffer.from(gateway.keys, "hex"));
    outer.push(request.headers);
    return gateway.handle(request);
  };
  return { ...gateway, outer, url: await serveDuring(t, () => withCors(handle)) };
}

inEachRuntime("Oblivious HTTP", (run) => {
  for (const [draft, options] of [
    ["dap-07", { kem: 0x20, aead: 1 }],
    ["dap-09", { kem: 0x20, aead: 3, isChunked: true }],
    ["dap-09", { kem: 0x10, aead: 1 }],
  ]) {
    test(`${draft} uploads pass the crates' gateway to the right total, with ${JSON.stringify(options)}`, async (t) => {
      const gateway = await serveGateway(t, () => new Response(), options);
      const vdaf = { type: "sum", bits: 8 };
      const flushed = await run(
        async (relay, target, { leader, helper }, id, draft, vdaf) => {
          const settings = { relay, gatewayKeys: { url: `${relay}/keys` }, targets: [target], padTo: 256 };
          const task = await kit.createTask({
            draft,
            vdaf,
            id: kit.unhex(id),
            leader: target,
            helper: "https://helper.invalid/",
            timePrecisionSeconds: 3600,
            hpkeConfigs: { leader: kit.unhex(leader.config), helper: kit.unhex(helper.config) },
            store: kit.memoryStore(),
            uploadFetch: await kit.createObliviousFetch(settings),
          });
          await task.send(200);
          for (const value of [30, 4]) await task.enqueue(value);
          return task.flush();
        },
        ...[gateway.url, TARGET, keys, taskId, draft, vdaf],
      );
      assert.equal(flushed.pending, 0);
      assert.equal(aggregate({ draft, vdaf, reports: gateway.opened.map(({ body }) => body) }).total, "234");
      for (const { method, url, headers, size } of gateway.opened) {
        assert.equal(
          `${method} ${url}`,
          `PUT ${TARGET}/tasks/${Buffer.from(taskId, "hex").toString("base64url")}/reports`,
        );
        assert.deepEqual([headers, size % 256], [[["content-type", "application/dap-report"]], 0]);
      }
      for (const headers of gateway.outer) {
        const sent = ["content-type", "cookie", "referer"].map((name) => headers.get(name));
        assert.deepEqual(sent, ["message/ohttp-req", null, null]);
      }
    });
  }

  for (const isChunked of [false, true]) {
    test(`any request and any answer pass whole, ${isChunked ? "in chunks" : "with lengths"}`, async (t) => {
      const echo = async (request) => {
        const status = Number(new URL(request.url).searchParams.get("status"));
        const body = status === 204 ? null : await request.arrayBuffer();
        return new Response(body, { status, headers: { "x-note": request.headers.get("x-note") } });
      };
      const gateway = await serveGateway(t, echo, { isChunked });
      // On each side of where a length takes more bytes.
      const cases = [
        [204, 0],
        [200, 63],
        [404, 64],
        [307, 16_383],
        [599, 16_384],
        [201, 300_000],
      ];
      const answers = await run(
        async (relay, keys, target, cases) => {
          const ask = await kit.createObliviousFetch({
            relay,
            gatewayKeys: kit.unhex(keys),
            targets: [target],
          });
          const answers = [];
          for (const [status, size] of cases) {
            const body = Uint8Array.from({ length: size }, (_, index) => index);
            const init = { method: "POST", headers: { "X-Note": "a, b" }, body };
            const answer = await ask(new Request(`${target}/a b?status=${status}#private`, init));
            const isWhole = kit.hex(new Uint8Array(await answer.arrayBuffer())) === kit.hex(body);
            answers.push([answer.status, answer.url, answer.headers.get("x-note"), isWhole]);
          }
          return answers;
        },
        ...[gateway.url, gateway.keys, TARGET, cases],
      );
      const urls = cases.map(([status]) => `${TARGET}/a%20b?status=${status}`);
      assert.deepEqual(
        answers,
        cases.map(([status], index) => [status, urls[index], "a, b", true]),
      );
      assert.deepEqual(
        gateway.opened.map(({ url }) => url),
        urls,
      );
    });
  }

  test("a relay's redirect is not followed", async (t) => {
    const paths = [];
    const redirect = (request) => {
      paths.push(new URL(request.url).pathname);
      return new Response(null, { status: 307, headers: { location: "/gateway" } });
    };
    const relay = await serveDuring(t, () => withCors(redirect));
    const error = await run(
      async (relay, keys, target) => {
        const ask = await kit.createObliviousFetch({
          relay,
          gatewayKeys: kit.unhex(keys),
          targets: [target],
        });
        return kit.failure(ask(target));
      },
      ...[relay, crateGateway().keys, TARGET],
    );
    assert.deepEqual([error.code, paths], ["network", ["/"]]);
    assert.match(error.message, /redirected/);
  });

  test("RFC 9458's example", needsVectors, async () => {
    const vector = vectorJson("ohttp/rfc9458.json");
    const { sent, status } = await run(async (vector) => {
      let sent;
      const ask = await kit.createObliviousFetch({
        relay: "https://relay.invalid/",
        gatewayKeys: kit.unhex(vector.key_config),
        targets: ["https://example.com"],
        fetch: async (_, { body }) => {
          sent = kit.hex(body);
          return new Response(kit.unhex(vector.encapsulated_response));
        },
      });
      // Without WebCrypto's keys, the ephemeral key comes from the random source, which a test can set.
      crypto.subtle.generateKey = () => Promise.reject(new Error("not now"));
      try {
        const { status } = await kit.withRandom(vector.skE, () => ask("https://example.com/"));
        return { sent, status };
      } finally {
        delete crypto.subtle.generateKey;
      }
    }, vector);
    // The example leaves out the three empty sections that we write, so only its tag differs.
    const untagged = vector.encapsulated_request.slice(0, -32);
    assert.deepEqual([sent.slice(0, -32 - 6), status], [untagged, 200]);
  });
});
