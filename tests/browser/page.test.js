// A page with no bundler and no import map, and what only a browser does: CSP, CORS and cookies.
import assert from "node:assert/strict";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring, serveSandbox, withCors } from "../support/helpers.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";

inEachBrowser("a plain page", (open) => {
  const openPage = async (t, handle = files(ROOT)) =>
    open(`${await serveDuring(t, () => handle)}/tests/support/`);

  test("loads one wasm file for an entry point, on first use", async (t) => {
    const loaded = [];
    const page = await openPage(t, (request) => {
      loaded.push(...(request.url.match(/\w+\.wasm$/) ?? []));
      return files(ROOT)(request);
    });
    assert.deepEqual(loaded, []);
    await page.evaluate(() => Promise.all([kit.parseChallenges(""), kit.parseChallenges("")]));
    assert.deepEqual(loaded, ["tokens.wasm"]);
  });

  test("gets type 2 tokens, and a batch of them, with one script and one wasm file", async (t) => {
    const [loaded, sandbox] = [[], await serveSandbox(t)];
    const page = await openPage(t, (request) => {
      loaded.push(...(request.url.match(/(?<=\/pkg\/).*/) ?? []));
      return files(ROOT)(request);
    });
    assert.ok(!loaded.splice(0).includes("error.js"));
    const batch = { form: "generic", size: 3 };
    const outcome = await page.evaluate(
      async ({ url, issuers }) => {
        const { createTokenClient, VeilkitError } = await import("/pkg/tokens/type2.js");
        const client = await createTokenClient({ issuers });
        const header = (await fetch(url)).headers.get("www-authenticate");
        return [
          (await client.fetch(url)).status,
          await client.prefetch(header, { origin: url, count: 1 }),
          (await client.fetch(url)).status,
          VeilkitError === kit.VeilkitError,
        ];
      },
      sandbox.protect({ type: "blindRsa", freshContext: false, batch }),
    );
    assert.deepEqual(outcome, [200, 3, 200, true]);
    assert.deepEqual(loaded, ["tokens/type2.js", "wasm/type2.wasm"]);
  });

  test("loads a further wasm file only for what needs it, and works without WebCrypto", async (t) => {
    const [loaded, sandbox] = [[], await serveSandbox(t)];
    const page = await openPage(t, (request) => {
      loaded.push(...(request.url.match(/\w+(?=\.wasm$)/) ?? []));
      return files(ROOT)(request);
    });
    async function send(vdaf, measurement) {
      const parameters = await sandbox.addTask(vdaf);
      await page.evaluate(
        async (parameters, value) => (await kit.createTask(parameters)).send(value),
        parameters,
        measurement,
      );
      assert.equal((await sandbox.collect(parameters.id, { prefixes: ["1"] })).counted, 1);
      return loaded.splice(0);
    }
    assert.deepEqual(await send({ type: "count" }, true), ["dap"]);
    assert.deepEqual(await send({ type: "poplar1", bits: 1 }, [true]), ["vdafs"]);
    await page.evaluate(() => Object.defineProperty(crypto, "subtle", { value: undefined }) && null);
    assert.deepEqual(await send({ type: "count" }, true), ["ciphers"]);

    const { url, issuers } = sandbox.protect({ type: "rateLimited06" });
    for (const issuer of Object.values(issuers)) issuer.headerPrefix = "X-Token-";
    const open = async (url, issuers) => (await (await kit.createTokenClient({ issuers })).fetch(url)).status;
    assert.equal(await page.evaluate(open, url, issuers), 200);
  });

  test("is told the cure when its CSP forbids wasm", async (t) => {
    const page = await openPage(t, files(ROOT, "script-src 'self'"));
    const { code, message } = await page.evaluate(() => kit.failure(kit.parseChallenges("")));
    assert.equal(code, "internal");
    assert.match(message, /tokens\.wasm.*from http.*wasm-unsafe-eval/);
    assert.doesNotMatch(message, /init\(\)/);
  });

  test("gets over a missing wasm file, and takes one of the wrong type", async (t) => {
    let missing = true;
    const page = await openPage(t, async (request) => {
      const response = await files(ROOT)(request);
      if (!request.url.endsWith(".wasm")) return response;
      return missing ? new Response(null, { status: 404 }) : new Response(response.body);
    });
    assert.match((await page.evaluate(() => kit.failure(kit.parseChallenges("")))).message, /status 404/);
    missing = false;
    assert.deepEqual(await page.evaluate(() => kit.parseChallenges("")), []);
  });

  test("with storage blocked, sends and answers, and is told the cure for what must be kept", async (t) => {
    const sandbox = await serveSandbox(t);
    // Such a page has no origin, and so no storage.
    const page = await openPage(t, withCors(files(ROOT, "sandbox allow-scripts")));
    const [sent, answered, queued] = await page.evaluate(
      async (parameters, issuers, url) => {
        const [task, client] = [await kit.createTask(parameters), await kit.createTokenClient({ issuers })];
        return [
          await kit.failure(task.send(true)),
          (await client.fetch(url)).status,
          await kit.failure(task.enqueue(true)),
        ];
      },
      await sandbox.addTask({ type: "count" }),
      sandbox.issuers,
      sandbox.protectedUrl,
    );
    assert.deepEqual([sent.code, answered, queued.code], ["none", 200, "storage"]);
    assert.match(queued.message, /memoryStore\(\)/);
  });

  test("runs the sandbox inside itself", async (t) => {
    const outcome = await (await openPage(t)).evaluate(async () => {
      const sandbox = await kit.createSandbox();
      const { fetch, issuers } = sandbox;
      const task = await kit.createTask({ ...(await sandbox.addTask({ type: "sum", bits: 8 })), fetch });
      await task.send(42);
      const response = await (await kit.createTokenClient({ issuers, fetch })).fetch(sandbox.protectedUrl);
      const { statement, keys } = await sandbox.register("payload");
      const { receipts } = await kit.verifyStatement(statement, { keys });
      return [`${(await sandbox.collect(task.id)).aggregate}`, response.status, receipts.length];
    });
    assert.deepEqual(outcome, ["42", 200, 1]);
  });

  test("runs the sandbox without WebCrypto, as on plain HTTP", async (t) => {
    const status = await (await openPage(t)).evaluate(async () => {
      Object.defineProperty(crypto, "subtle", { value: undefined });
      const { fetch, issuers, protectedUrl } = await kit.createSandbox();
      return (await (await kit.createTokenClient({ issuers, fetch })).fetch(protectedUrl)).status;
    });
    assert.equal(status, 200);
  });

  test("sends aggregators no cookie and no referrer, even on its own origin", async (t) => {
    const route = (sandbox) => (request) =>
      (/\/(leader|helper)\//.test(request.url) ? sandbox.fetch : files(ROOT))(request);
    const sandbox = await serveSandbox(t, route);
    const parameters = await sandbox.addTask({ type: "count" });
    const page = await open(new URL("/tests/support/", parameters.leader).href);
    await page.evaluate(async (parameters) => {
      // biome-ignore lint/suspicious/noDocumentCookie: WebKit's cookieStore sets only Secure cookies
      document.cookie = "who=me; path=/";
      await (await kit.createTask(parameters)).send(true);
      await fetch(`${parameters.leader}hpke_config`);
    }, parameters);
    const marks = sandbox.seen.slice(1).map(({ headers }) => [headers.cookie, "referer" in headers]);
    const anonymous = [undefined, false];
    assert.deepEqual(marks, [anonymous, anonymous, anonymous, ["who=me", true]]);
  });

  test("gets past the HTTP cache to new keys, even when CORS hides the Leader's error", async (t) => {
    const likeJanus = (sandbox) => async (request) => {
      const response = await sandbox.fetch(request);
      if (!response.ok) response.headers.delete("access-control-allow-origin");
      return response;
    };
    const sandbox = await serveSandbox(t, likeJanus);
    const parameters = await sandbox.addTask({ type: "count" });
    const page = await openPage(t);
    const send = async () => {
      await page.reload();
      return page.evaluate(
        async (parameters) => kit.failure((await kit.createTask({ ...parameters, retries: 0 })).send(true)),
        parameters,
      );
    };

    assert.equal((await send()).code, "none");
    sandbox.rotateAggregatorKeys();
    const hidden = await send();
    assert.equal(hidden.code, "network");
    assert.match(hidden.message, /CORS/);
    assert.equal((await send()).code, "none");
    assert.deepEqual(await sandbox.collect(parameters.id), { counted: 2, rejections: [], aggregate: 2n });
  });

  test("keeps attestation from following an issuer's redirect", async (t) => {
    const sandbox = await serveSandbox(t);
    const target = new URL("/issuer/token-request", sandbox.protectedUrl);
    const requestUrl = await serveDuring(t, () => withCors(() => Response.redirect(target, 307)));
    const [[name, issuer]] = Object.entries(sandbox.issuers);
    const { code, message } = await (await openPage(t)).evaluate(
      async (url, issuers) => kit.failure((await kit.createTokenClient({ issuers })).fetch(url)),
      sandbox.protectedUrl,
      { [name]: { ...issuer, requestUrl, headers: { "x-attestation": "secret" } } },
    );
    assert.equal(code, "rejected");
    assert.match(message, /redirect/);
    assert.ok(!sandbox.seen.some(({ method }) => method === "POST"));
  });
});
