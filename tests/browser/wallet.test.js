// The wallet in IndexedDB with real tabs, and what browsers do to Privacy Pass's headers.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring, serveSandbox } from "../support/helpers.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";
import { tokenOf } from "../support/tokens.js";

inEachBrowser("a page's tokens", (open) => {
  async function openTabs(t, count) {
    const [url, tabs] = [`${await serveDuring(t, () => files(ROOT))}/tests/support/`, []];
    while (tabs.length < count) tabs.push(await open(url));
    t.after(() => Promise.all(tabs.map((tab) => tab.close())));
    return tabs;
  }
  const redemptions = (sandbox) =>
    sandbox.seen.filter(({ party, headers }) => party === "origin" && headers.authorization);
  const issuances = (sandbox) => sandbox.seen.filter(({ method }) => method === "POST");

  /** Run in the page. */
  const fetchOnce = async ({ url, issuers }) => {
    const warnings = [];
    const client = await kit.createTokenClient({
      issuers,
      onWarning: ({ message }) => warnings.push(message),
    });
    return client.fetch(url).then(
      ({ status }) => ({ status, warnings }),
      ({ code, message }) => ({ code, message }),
    );
  };
  const drawAll = async ({ url, issuers }) => {
    const client = await kit.createTokenClient({ issuers });
    for (;;) {
      const { code } = await kit.failure(client.fetch(url));
      if (code !== "none") return code;
    }
  };

  for (const arcProfile of ["yun-00", "ietf-01"]) {
    test(`${arcProfile}: four tabs that draw at once, and reload, stay within one credential's 100`, async (t) => {
      const sandbox = await serveSandbox(t);
      const [tabs, resource] = [
        await openTabs(t, 4),
        sandbox.protect({ type: "arc", arcProfile, limit: 100 }),
      ];
      const draw = async (tab, index) => {
        for (const reloadAt of [10 + 5 * index, 40 + 5 * index]) {
          await tab.evaluate(`void (${drawAll})(${JSON.stringify(resource)})`);
          while (redemptions(sandbox).length < reloadAt)
            await new Promise((resolve) => setTimeout(resolve, 7));
          await tab.reload();
        }
        return tab.evaluate(drawAll, resource);
      };
      assert.deepEqual(await Promise.all(tabs.map(draw)), Array(4).fill("rateLimited"));

      const received = redemptions(sandbox);
      const tags = received.map(({ headers }) => tokenOf(headers.authorization).toString("hex", 169, 202));
      assert.deepEqual([...new Set(received.map(({ status }) => status))], [200]);
      assert.deepEqual([new Set(tags).size, issuances(sandbox).length], [received.length, 1]);
      // Each of the eight reloads may lose the one token that it had reserved.
      assert.ok(received.length >= 92 && received.length <= 100, `${received.length}`);
    });
  }

  test("a prefetched token is spent once, across tabs and reloads", async (t) => {
    const sandbox = await serveSandbox(t);
    const [tabs, resource] = [await openTabs(t, 2), sandbox.protect({ type: "voprf", freshContext: false })];
    await tabs[0].evaluate(async ({ url, issuers }) => {
      const header = (await fetch(url)).headers.get("www-authenticate");
      await (await kit.createTokenClient({ issuers })).prefetch(header, { origin: url, count: 4 });
    }, resource);
    sandbox.seen.length = 0;
    for (let round = 0; round < 2; round++) {
      await Promise.all(tabs.map((tab) => tab.evaluate(fetchOnce, resource).then(() => tab.reload())));
    }
    assert.deepEqual(
      redemptions(sandbox).map(({ status }) => status),
      [200, 200, 200, 200],
    );
    assert.ok(sandbox.seen.every(({ party }) => party === "origin"));
  });

  test("type 3 names the ways round forbidden headers, and with one, two tabs have one Client Key", async (t) => {
    const sandbox = await serveSandbox(t);
    const [tabs, resource] = [await openTabs(t, 2), sandbox.protect({ type: "rateLimited06", limit: 2 })];
    const { code, message } = await tabs[0].evaluate(fetchOnce, resource);
    assert.equal(code, "forbiddenHeader");
    assert.match(message, /headerPrefix.*extension/);
    assert.deepEqual(
      sandbox.seen.map(({ party }) => party),
      ["origin"],
    );

    Object.values(resource.issuers)[0].headerPrefix = "X-Token-";
    const outcomes = await Promise.all(tabs.map((tab) => tab.evaluate(fetchOnce, resource)));
    assert.deepEqual(
      outcomes.map(({ status }) => status),
      [200, 200],
    );
    assert.equal((await tabs[1].evaluate(fetchOnce, resource)).code, "rateLimited");
    assert.equal(new Set(issuances(sandbox).map(({ headers }) => headers["x-token-client"])).size, 1);
  });

  test("a challenge that CORS hides is explained", async (t) => {
    const sandbox = await serveSandbox(t, (sandbox) => async (request) => {
      const response = await sandbox.fetch(request);
      response.headers.delete("access-control-expose-headers");
      return response;
    });
    const { status, warnings } = await (await openTabs(t, 1))[0].evaluate(
      fetchOnce,
      sandbox.protect({ type: "voprf" }),
    );
    assert.equal(status, 401);
    assert.match(warnings.join(), /Access-Control-Expose-Headers/);
  });

  test("a challenge on a second header line is answered, or explained where the browser hides it", async (t) => {
    const sandbox = await serveSandbox(t);
    const resource = sandbox.protect({ type: "voprf" });
    const server = createServer(async ({ method, headers }, outgoing) => {
      const response = await sandbox.fetch(`http://${headers.host}/origin/?type=voprf`, { method, headers });
      const lines = {
        "www-authenticate": ['Bearer realm="a"', response.headers.get("www-authenticate") ?? "None"],
      };
      outgoing.writeHead(response.status, { ...Object.fromEntries(response.headers), ...lines }).end();
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    t.after(() => server.close().closeAllConnections());

    const [[tab], url] = [await openTabs(t, 1), `http://127.0.0.1:${server.address().port}/`];
    const isHidden = await tab.evaluate(
      async (url) => !(await fetch(url)).headers.get("www-authenticate"),
      url,
    );
    const { status, warnings } = await tab.evaluate(fetchOnce, { ...resource, url });
    assert.deepEqual([status, /on one line/.test(warnings.join())], isHidden ? [401, true] : [200, false]);
  });
});
