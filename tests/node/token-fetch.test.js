// `client.fetch` does what `fetch` does, over real HTTP.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { describe, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import * as undici from "undici";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { fails, serveDuring } from "../support/helpers.js";
import { visit } from "../support/tokens.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const sandbox = await createSandbox();
const { url: guarded, issuers } = sandbox.protect({ type: "blindRsa", namesOrigin: false });

/** A client whose requests to the issuer go to the sandbox, and all others through `send`. */
const open = (send = fetch, options = {}) =>
  createTokenClient({
    issuers,
    fetch: (input, init) => (`${input}`.includes("sandbox.invalid") ? sandbox.fetch : send)(input, init),
    ...options,
  });

/** Serves `routes`, each behind a token unless its path begins with "/open". */
async function site(t, routes = {}) {
  const seen = [];
  const url = await serveDuring(t, () => async (request) => {
    const { pathname: path } = new URL(request.url);
    const { method, headers } = request;
    seen.push({ path, method, headers: Object.fromEntries(headers), body: await request.text() });
    const verdict = path.startsWith("/open") ? new Response() : await sandbox.fetch(guarded, { headers });
    return verdict.ok ? (routes[path]?.() ?? new Response(path)) : verdict;
  });
  const trail = () =>
    seen.map(
      ({ method, path, headers }) => `${method} ${path} ${headers.authorization?.split(" ")[0] ?? "-"}`,
    );
  return { url, seen, trail };
}

const redirect = (status, location) => () => new Response(null, { status, headers: { location } });

describe("the repeated request", () => {
  for (const [name, library] of Object.entries({ "Node's fetch": globalThis, "undici's": undici })) {
    test(`has the body and headers of the first, with ${name}`, async (t) => {
      const [{ url, seen }, client] = [await site(t), await open(library.fetch)];
      const form = new library.FormData();
      form.set("word", "hello");
      const stream = () => ({ body: new Blob(["hello"]).stream(), duplex: "half" });
      const bodies = ["hello", new Blob(["hello"]), Buffer.from("hello"), new URLSearchParams("hello"), form];
      const put = (more) => ({ method: "PUT", headers: { "x-app": "1" }, referrer: `${url}/from`, ...more });
      for (const parameters of [
        ...bodies.map((body) => [new URL(url), put({ body })]),
        [url, put(stream())],
        [new library.Request(url, put({ body: "hello" }))],
        [new library.Request(url, put(stream()))],
        [new Request(url, put({ body: "hello" }))],
      ]) {
        assert.equal((await client.fetch(...parameters)).status, 200);
        const [first, second] = seen.splice(0);
        delete second.headers.authorization;
        assert.deepEqual(second, first);
        assert.deepEqual(
          [first.method, first.headers["x-app"], first.body.includes("hello")],
          ["PUT", "1", true],
        );
      }
    });
  }

  test("goes through the caller's dispatcher, also after a redirect", async (t) => {
    const { url, seen } = await site(t, { "/open": redirect(302, "/a"), "/a": redirect(302, "/b") });
    const agent = new undici.Agent();
    t.after(() => agent.destroy());
    const dispatcher = {
      dispatch: (options, handler) =>
        agent.dispatch({ ...options, headers: { ...options.headers, via: "proxy" } }, handler),
    };
    for (const parameters of [
      [`${url}/open`, { dispatcher }],
      [new Request(`${url}/open`, { dispatcher })],
    ]) {
      assert.equal(await (await (await open()).fetch(...parameters)).text(), "/b");
      assert.deepEqual(
        seen.splice(0).map(({ headers }) => headers.via),
        Array(5).fill("proxy"),
      );
    }
  });

  test("keeps options that only the caller's fetch knows", async (t) => {
    const [{ url }, send] = [await site(t), t.mock.fn(fetch)];
    await (await open(send)).fetch(url, { cf: "own", priority: "low" });
    assert.deepEqual(
      send.mock.calls.map(({ arguments: [, init] }) => `${init.cf} ${init.priority}`),
      ["own low", "own low"],
    );
  });

  test("has the headers that the caller's fetch sets on it", async (t) => {
    const { url, seen } = await site(t);
    const marking = (request, init) => {
      request.headers.set("x-app", "1");
      return fetch(request, init);
    };
    await (await open(marking)).fetch(url);
    assert.deepEqual(
      seen.map(({ headers }) => headers["x-app"]),
      ["1", "1"],
    );
  });

  test("can be aborted to its body's end, after a garbage collection too", async (t) => {
    const challenge = (await sandbox.fetch(guarded)).headers.get("www-authenticate");
    const server = createServer(({ headers }, response) =>
      headers.authorization
        ? response.write("endless")
        : response.writeHead(401, { "www-authenticate": challenge }).end(),
    ).listen(0, "127.0.0.1");
    t.after(() => server.close().closeAllConnections());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;

    for (const send of [fetch, undici.fetch, (request) => fetch(request)]) {
      for (const parameters of [(signal) => [url, { signal }], (signal) => [new Request(url, { signal })]]) {
        const controller = new AbortController();
        const reading = (await (await open(send)).fetch(...parameters(controller.signal))).text();
        for (const _ of [1, 2]) await setTimeout(10).then(collectGarbage);
        controller.abort();
        await assert.rejects(reading, { name: "AbortError" });
      }
    }
  });
});

describe("a redirect after a token", () => {
  test("gets a fresh one where that is asked for, and never the spent one", async (t) => {
    const { url, trail } = await site(t, { "/a": redirect(302, "/open"), "/open": redirect(301, "b") });
    const response = await (await open()).fetch(`${url}/a`);
    assert.deepEqual([response.status, response.url, response.redirected], [200, `${url}/b`, true]);
    assert.deepEqual(trail(), [
      "GET /a -",
      "GET /a PrivateToken",
      "GET /open -",
      "GET /b -",
      "GET /b PrivateToken",
    ]);
  });

  test("keeps or drops the method and the body as fetch does", async (t) => {
    for (const [status, method, expected] of [
      [302, "POST", ["GET", "", undefined]],
      [302, "PUT", ["PUT", "hello", "a/b"]],
      [303, "PUT", ["GET", "", undefined]],
      [307, "POST", ["POST", "hello", "a/b"]],
    ]) {
      const { url, seen } = await site(t, { "/a": redirect(status, "/b") });
      const init = { method, body: "hello", headers: { "content-type": "a/b" } };
      assert.equal(await (await (await open()).fetch(`${url}/a`, init)).text(), "/b");
      const last = seen.at(-1);
      assert.deepEqual([last.method, last.body, last.headers["content-type"]], expected);
    }
  });

  test("takes no credentials to another origin", async (t) => {
    const other = await site(t);
    const { url } = await site(t, { "/a": redirect(307, `${other.url}/open`) });
    await (await open()).fetch(`${url}/a`, { headers: { authorization: "Bearer x", cookie: "a=b" } });
    assert.deepEqual([other.trail(), other.seen[0].headers.cookie], [["GET /open -"], undefined]);
  });

  test("is left to a caller who follows none", async (t) => {
    const [{ url }, client] = [await site(t, { "/a": redirect(302, "/b") }), await open()];
    assert.equal((await client.fetch(`${url}/a`, { redirect: "manual" })).status, 302);
    await assert.rejects(client.fetch(`${url}/a`, { redirect: "error" }), TypeError);
  });

  test("ends at a loop, and at a URL that is not HTTP", async (t) => {
    const routes = {
      "/self": redirect(302, "/self"),
      "/loop": redirect(302, "/open"),
      "/open": redirect(302, "/open"),
    };
    const [{ url, trail }, client] = [
      await site(t, { ...routes, "/data": redirect(302, "data:,x") }),
      await open(),
    ];
    assert.equal((await client.fetch(`${url}/self`)).status, 401);
    assert.deepEqual(trail(), ["GET /self -", "GET /self PrivateToken", "GET /self -"]);
    for (const path of ["/loop", "/data"]) await assert.rejects(client.fetch(url + path), TypeError);
  });

  test("gets four tokens at most", async () => {
    for (const [redirects, status, warning] of [
      [3, 200, /^$/],
      [9, 401, /at most 4 tokens/],
    ]) {
      const { client, url, issuances, warnings } = await visit(sandbox, { type: "blindRsa", redirects });
      assert.deepEqual([(await client.fetch(url)).status, issuances().length], [status, 4]);
      assert.match(warnings.join(), warning);
    }
  });
});

test("a failed issuance keeps each caller's 401, and the issuer's Retry-After", async () => {
  for (const [type, status, code] of [
    ["blindRsa", 429, "rateLimited"],
    ["ristretto", 503, "rejected"],
    ["arc", 503, "rejected"],
  ]) {
    const fetch = async (url, init) =>
      init.method === "POST"
        ? new Response(null, { status, headers: { "retry-after": "7" } })
        : sandbox.fetch(url, init);
    const { client, url } = await visit(sandbox, { type }, { fetch });
    for (const error of await Promise.all([1, 2].map(() => fails(client.fetch(url), code)))) {
      const { retryAfterSeconds, response } = error;
      assert.deepEqual(
        [error.status, retryAfterSeconds, response.status, await response.text()],
        [status, 7, 401, "A token is needed."],
      );
    }
  }
  const { client, url } = await visit(sandbox, { type: "blindRsa" });
  sandbox.failNext("issuer", { status: 503, retryAfterSeconds: 9 });
  assert.equal((await fails(client.fetch(url), "rejected")).retryAfterSeconds, 9);
});

test("`fetch` quotes as the challenge does and `authorize` always, unless `quoteToken` says otherwise", async () => {
  for (const type of ["voprf", "arc"]) {
    for (const [knowsQuotes, quoteToken, expected] of [
      [true, undefined, [true, true]],
      [false, undefined, [false, true]],
      [true, false, [false, false]],
      [false, true, [true, true]],
    ]) {
      const site = await visit(sandbox, { type, knowsQuotes });
      const client = await site.open({ quoteToken });
      assert.equal((await client.fetch(site.url)).ok, knowsQuotes || !quoteToken);
      const sent = [
        sandbox.seen.at(-1).headers.authorization,
        await client.authorize(await site.challenge(), { origin: site.url }),
      ];
      assert.deepEqual(
        sent.map((value) => value.includes('"')),
        expected,
      );
    }
  }
  await fails(open(fetch, { quoteToken: "no" }), "invalidArgument", /^quoteToken must be true or false/);
});

test("`headers` learns the origin and the challenge, and hears of an abort", async () => {
  const asked = [];
  const controller = new AbortController();
  const headers = (request) => void (asked.push(request) === 2 && controller.abort());
  const { client, url, tokenKey } = await visit(sandbox, { type: "blindRsa" }, { issuer: { headers } });
  await client.fetch(url);
  await assert.rejects(client.fetch(url, { signal: controller.signal }), { name: "AbortError" });
  const [{ origin, challenge }] = asked;
  assert.deepEqual(
    [origin, challenge.tokenType, challenge.tokenKey],
    ["https://sandbox.invalid", 2, tokenKey],
  );
  assert.deepEqual(
    asked.map(({ signal }) => signal.aborted),
    [false, true],
  );
});
