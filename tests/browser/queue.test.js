// The queue and the keys in IndexedDB, with real tabs, reloads and connections.
import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { serveDuring, serveSandbox } from "../support/helpers.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";

const REPORTS = 30;
const TOTAL = { counted: REPORTS, rejections: [], aggregate: BigInt((REPORTS * (REPORTS + 1)) / 2) };

inEachBrowser("a page's reports", (open) => {
  /** `leader.upload` may be set, to stand between the network and the sandbox. */
  async function newSite(t, vdaf = { type: "sum", bits: 8 }, draft = "dap-09") {
    const leader = { uploads: 0 };
    const sandbox = await serveSandbox(t, (sandbox) => (request) => {
      if (!request.url.endsWith("/reports") || request.method === "OPTIONS") return sandbox.fetch(request);
      leader.uploads += 1;
      return (leader.upload ?? sandbox.fetch)(request);
    });
    const parameters = await sandbox.addTask(vdaf, { draft });
    const url = `${await serveDuring(t, () => files(ROOT))}/tests/support/`;
    /** Calls `action(task)` in the page. */
    const withTask = (page, action, options) =>
      page.evaluate(
        `kit.createTask(${JSON.stringify({ ...parameters, retries: 0, ...options })}).then(${action})`,
      );
    const newTab = async () => {
      const page = await open(url);
      t.after(() => page.isClosed() || page.close());
      return page;
    };
    return { sandbox, leader, withTask, newTab, collect: () => sandbox.collect(parameters.id) };
  }

  const fill = `async (task) => { for (let value = 1; value <= ${REPORTS}; value++) await task.enqueue(value); }`;
  const flush = async (task) => {
    const { error, ...counts } = await task.flush();
    return { ...counts, code: error?.code ?? "none" };
  };
  const flushed = (sent, pending = 0, code = "none") => ({ sent, pending, dropped: [], code });

  test("count once after a reload in mid-flush, and their keys are not fetched again", async (t) => {
    const { sandbox, leader, withTask, newTab, collect } = await newSite(t);
    const page = await newTab();
    await withTask(page, fill);
    // The tenth report is counted, and its answer never comes.
    const stuck = new Promise((resolve) => {
      leader.upload = async (request) => {
        const isTenth = leader.uploads === 10;
        const response = await sandbox.fetch(request);
        return isTenth ? new Promise(() => resolve()) : response;
      };
    });
    await withTask(page, (task) => void task.flush());
    await stuck;
    await page.reload();
    const last = await withTask(page, flush);
    assert.deepEqual([last, await collect()], [flushed(last.sent), TOTAL]);
    assert.ok(last.sent > 0 && leader.uploads <= REPORTS + 8, `${leader.uploads} uploads`);
    // A request that the reload cut off may have marked the keys for a refresh.
    await withTask(page, async (task) => void (await task.createReport(1)));

    await page.reload();
    await page.evaluate(async () => {
      await kit.encodeTaskConfig().catch(() => {});
      globalThis.fetch = () => Promise.reject(new Error("offline"));
    });
    assert.equal(await withTask(page, async (task) => (await task.createReport(1)).id.length), 22);
  });

  for (const hasLocks of [true, false]) {
    test(`count once when two tabs flush together, ${hasLocks ? "with" : "without"} Web Locks`, async (t) => {
      const { leader, withTask, newTab, collect } = await newSite(t);
      const tabs = [await newTab(), await newTab()];
      await withTask(tabs[1], fill);
      for (const tab of hasLocks ? [] : tabs) await tab.evaluate(() => delete Navigator.prototype.locks);
      const [first, second] = await Promise.all(tabs.map((tab) => withTask(tab, flush)));
      assert.deepEqual([first.sent + second.sent, await collect()], [REPORTS, TOTAL]);
      if (hasLocks) assert.equal(leader.uploads, REPORTS);
    });
  }

  for (const [draft, vdaf] of [
    ["dap-09", undefined],
    ["dap-18", { type: "sum", max: 99 }],
  ]) {
    test(`${draft}: count once after an outage that loses requests and answers`, async (t) => {
      const { sandbox, leader, withTask, newTab, collect } = await newSite(t, vdaf, draft);
      const page = await newTab();
      await withTask(page, fill);
      const drop = () => Promise.reject(new Error("the line drops"));
      for (leader.upload of [drop, (request) => sandbox.fetch(request).then(drop)]) {
        assert.deepEqual(await withTask(page, flush), flushed(0, REPORTS, "network"));
        await page.reload();
      }
      leader.upload = undefined;
      assert.deepEqual([await withTask(page, flush), await collect()], [flushed(REPORTS), TOTAL]);
    });
  }

  test("get past refusals that CORS hides, as Janus 0.7's are", async (t) => {
    const { sandbox, withTask, newTab, collect } = await newSite(t);
    sandbox.setLeader({ like: "janus-0.7", maxReportAgeSeconds: 86_400 });
    const page = await newTab();
    const addOld = async (task) => {
      for (let count = 0; count < 20; count++) await task.enqueue(1, { time: new Date(0) });
    };
    for (const add of [addOld, fill, addOld]) await withTask(page, add);
    let last;
    for (let count = 0; count < 3; count++) last = await withTask(page, flush);
    assert.deepEqual([last.pending, last.code, await collect()], [40, "network", TOTAL]);
  });

  test("do not exceed the queue's bound when two tabs fill it together", async (t) => {
    const { withTask, newTab } = await newSite(t);
    const tabs = [await newTab(), await newTab()];
    const race = (task) => Promise.all(Array.from({ length: 10 }, () => kit.failure(task.enqueue(1))));
    const outcomes = await Promise.all(tabs.map((tab) => withTask(tab, race, { maxQueuedReports: 12 })));
    const codes = outcomes.flat().map(({ code }) => code);
    assert.deepEqual(codes.sort(), [...Array(12).fill("none"), ...Array(8).fill("storage")]);
    assert.deepEqual(await withTask(tabs[0], flush), flushed(12));
  });

  test("that a release left in IndexedDB are sent", async (t) => {
    const { records, tasks } = JSON.parse(readFileSync(join(ROOT, "tests/fixtures/store-1.json")));
    const page = await open(`${await serveDuring(t, () => files(ROOT))}/tests/support/`);
    const sent = await page.evaluate(
      async (records, { setup }) => {
        const opening = indexedDB.open("veilkit", 1);
        await new Promise((resolve) => {
          opening.onupgradeneeded = () => {
            const table = opening.result.createObjectStore("records");
            for (const [key, hex] of Object.entries(records)) table.put(kit.unhex(hex), key);
          };
          opening.onsuccess = resolve;
        });
        opening.result.close();
        return (await (await kit.createTask({ ...setup, fetch: async () => new Response() })).flush()).sent;
      },
      records,
      tasks[2],
    );
    assert.equal(sent, 1);
  });

  test("are queued again after the site's data was deleted", async (t) => {
    const { withTask, newTab } = await newSite(t);
    const sent = await withTask(await newTab(), async (task) => {
      await task.enqueue(1);
      await new Promise((resolve) =>
        Object.assign(indexedDB.deleteDatabase("veilkit"), { onsuccess: resolve }),
      );
      await task.enqueue(2);
      return (await task.flush()).sent;
    });
    assert.equal(sent, 1);
  });

  test("arrive though the page is left during the preflight", { timeout: 60_000 }, async (t) => {
    const events = new EventEmitter();
    const sandbox = await serveSandbox(t, (sandbox) => async (request) => {
      if (request.method === "OPTIONS") {
        events.emit("preflight");
        await once(events, "left");
      }
      const response = await sandbox.fetch(request);
      if (request.method === "PUT") events.emit("upload");
      return response;
    });
    const parameters = await sandbox.addTask({ type: "count" });
    const page = await open(`${await serveDuring(t, () => files(ROOT))}/tests/support/`);
    const [begun, arrived] = [once(events, "preflight"), once(events, "upload")];
    await page.evaluate(async (parameters) => void (await kit.createTask(parameters)).send(true), parameters);
    await begun;
    await page.reload();
    events.emit("left");
    await arrived;
    assert.equal((await sandbox.collect(parameters.id)).counted, 1);
  });

  test("that fill most of the keepalive quota go through, one after another and together", async (t) => {
    const { withTask, newTab, collect } = await newSite(t, {
      type: "histogram",
      length: 3000,
      chunkLength: 55,
    });
    await withTask(await newTab(), async (task) => {
      for (let index = 0; index < 8; index++) await task.send(index);
      await Promise.all([task.send(8), task.send(9), task.send(10)]);
    });
    assert.equal((await collect()).counted, 11);
  });
});
