// What the first release stored opens whole from IndexedDB. tests/node/stored.test.js has it in memory.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring } from "../support/helpers.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";
import { tokenOf } from "../support/tokens.js";

const fixture = JSON.parse(readFileSync(new URL("../fixtures/store-1.json", import.meta.url)));

/** Runs in the page. It lays the database out as that release did, with none of today's code. */
async function restore(fixture) {
  const opening = indexedDB.open("veilkit", 1);
  opening.onupgradeneeded = () => {
    const table = opening.result.createObjectStore("records");
    for (const [key, hex] of Object.entries(fixture.records)) table.put(kit.unhex(hex), key);
  };
  await new Promise((onsuccess, onerror) => Object.assign(opening, { onsuccess, onerror }));
  opening.result.close();
  Date.now = () => fixture.writtenAt;

  const [requests, warnings] = [[], []];
  /** Takes uploads, and refuses all else. */
  async function fetch(url, { body, cache, headers }) {
    requests.push({ body: body && kit.hex(body), cache, headers: Object.fromEntries(new Headers(headers)) });
    return new Response(null, { status: url.includes("/leader/") && body ? 200 : 403 });
  }
  fetch.sendsSecHeaders = true;
  /** Gives each token, or the code of the error in its place. */
  async function authorize(name, count) {
    const { issuers, header } = fixture.challenges[name];
    const onWarning = (warning) => warnings.push(`${warning}`);
    const client = await kit.createTokenClient({ issuers, fetch, onWarning });
    const answers = [];
    while (answers.length < count) {
      answers.push(await client.authorize(header, { origin: fixture.origin }).catch(({ code }) => code));
    }
    return answers;
  }
  globalThis.app = {
    requests,
    warnings,
    authorize,
    openTask: (setup) => kit.createTask({ ...setup, fetch }),
  };
}

inEachBrowser("the first release's database", (open) => {
  /** Gives a function that calls an action in a page with that database, and tells what was requested. */
  async function newPage(t) {
    const page = await open(`${await serveDuring(t, () => files(ROOT))}/tests/support/`);
    t.after(() => page.close());
    await page.evaluate(`(${restore})(${JSON.stringify(fixture)})`);
    return async (action, ...values) => {
      const { warnings, ...outcome } = JSON.parse(
        await page.evaluate(`(${action})(...${JSON.stringify(values)}).then((result) =>
          JSON.stringify({ result, requests: app.requests.splice(0), warnings: app.warnings }))`),
      );
      assert.deepEqual(warnings, []);
      return outcome;
    };
  }
  const authorize = (name, count) => app.authorize(name, count);

  test("has each draft's keys and queued report, and the keys that were in doubt", async (t) => {
    const run = await newPage(t);
    for (const { setup, queued } of fixture.tasks) {
      const { result, requests } = await run(async (setup) => {
        const task = await app.openTask(setup);
        await task.createReport(true);
        return task.flush();
      }, setup);
      assert.deepEqual(
        [result, requests.map(({ body }) => body)],
        [{ sent: 1, pending: 0, dropped: [] }, [queued]],
      );
    }
    const { result, requests } = await run(
      async (setup) => kit.failure((await app.openTask(setup)).createReport(true)),
      fixture.taskWithDoubtedKeys,
    );
    assert.deepEqual([result.code, requests[0].cache], ["rejected", "no-store"]);
  });

  test("has the directories, the tokens, the credentials and the Client Key", async (t) => {
    const run = await newPage(t);
    for (const name of ["voprf", "blindRsa"]) {
      assert.deepEqual(await run(authorize, name, 2), {
        result: fixture.challenges[name].tokens,
        requests: [],
      });
    }
    for (const name of ["yun-00", "ietf-01", "ietf-01-fs02"]) {
      const { result, requests } = await run(authorize, name, 2);
      assert.deepEqual(
        [tokenOf(result[0]).toString("hex", 169, 202), result[1], requests],
        [fixture.challenges[name].lastTag, "rateLimited", []],
      );
    }
    const { result, requests } = await run(authorize, "rateLimited", 1);
    assert.deepEqual(result, ["rejected"]);
    for (const [name, value] of Object.entries(fixture.challenges.rateLimited.sentHeaders)) {
      assert.equal(requests[0].headers[name.toLowerCase()], value);
    }
  });
});
