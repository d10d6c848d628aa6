// Pages that race, die at any step and sleep, under a clock that jumps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { seeded } from "../support/helpers.js";
import { clock, DAY, HOUR, headerOf, newApp, runUntil, START, sandbox } from "../support/telemetry.js";

const EVENTS = 60;
const LAST_DAY = START + 5000 * DAY;
/** Each event has an element to itself, so that the total shows one that is lost or counted twice. */
const event = (index) => Array.from({ length: EVENTS }, (_, at) => Number(at === index));

/** Its Leader takes any report, whatever the clock says. `count` passes them on to prio. */
async function newEventApp() {
  const vdaf = { type: "sumVec", length: EVENTS, bits: 2, chunkLength: 11 };
  const app = await newApp(vdaf, { cover: event(-1), combine: "sum" });
  app.intercept = (_, { body }) => body && new Response(null, { status: 201 });
  app.count = async () => {
    const reports = new Map(app.uploads().map((upload) => [`${upload.body}`, upload]));
    const periods = [...reports.values()].map(({ body }) => headerOf(body).time);
    assert.equal(new Set(periods).size, periods.length, "a period has two reports");
    clock.now = LAST_DAY;
    for (const { url, method, headers, body } of reports.values()) {
      await sandbox.fetch(url, { method, headers, body });
    }
    const { counted, aggregate } = await app.collect();
    assert.equal(counted, reports.size);
    return aggregate.map(Number);
  };
  return app;
}

/** A page that asks `step` whether it dies, before and after each call to the store or the network. */
function openMortal(app, step) {
  let isDead = false;
  const mortal =
    (act) =>
    async (...parameters) => {
      const survive = async () => {
        isDead ||= await step();
        if (isDead) throw new Error("the page is gone");
      };
      await survive();
      const result = await act(...parameters);
      await survive();
      return result;
    };
  const store = Object.fromEntries(Object.entries(app.store).map(([name, act]) => [name, mortal(act)]));
  return app.open({ store, fetch: mortal(app.fetch) });
}

const unlessGone = (error) => assert.match(error.message, /the page is gone/);

test("a page that dies at any step of a tick loses nothing, and repeats nothing", async () => {
  let [fatal, steps] = [0, Infinity];
  for (; fatal < steps; fatal++) {
    const app = await newEventApp();
    const survivor = await app.open();
    await survivor.record("m", event(0));
    clock.now = +(await survivor.nextAt());
    steps = 0;
    await (await openMortal(app, () => steps++ === fatal)).tick().catch(unlessGone);
    if (steps > fatal) steps = Infinity;
    await runUntil(survivor, clock.now + HOUR);
    assert.deepEqual(await app.count(), event(0), `step ${fatal}`);
  }
  assert.ok(fatal > 30);
});

test("twenty pages that tick at once send one request", async () => {
  const app = await newEventApp();
  const pages = await Promise.all(Array.from({ length: 20 }, () => app.open()));
  await Promise.all(pages.map((page, index) => page.record("m", event(index))));
  clock.now = +(await pages[0].nextAt());
  await Promise.all(pages.map((page) => page.tick()));
  assert.equal(app.uploads().length, 1);
  assert.deepEqual(await app.count(), event(-1).fill(1, 0, 20));
});

test("a page that sleeps in the middle of a report and wakes after another sent it sends none", async () => {
  const app = await newEventApp();
  const other = await app.open();
  await other.record("m", event(0));
  clock.now = +(await other.nextAt());
  let asleep;
  const fetch = async (url, init) => {
    asleep ??= runUntil(other, clock.now + HOUR);
    await asleep;
    return app.fetch(url, init);
  };
  await (await app.open({ fetch })).tick();
  assert.deepEqual(await app.count(), event(0));
});

for (let seed = 0; seed < 12; seed++) {
  test(`four pages, deaths, sleep and clock jumps: seed ${seed}`, async () => {
    const [app, random] = [await newEventApp(), seeded(`telemetry ${seed}`)];
    const JUMPS = [HOUR, HOUR, 9 * HOUR, DAY, 9 * DAY, -HOUR, -DAY, -9 * DAY];
    async function step() {
      for (let turns = random(0, 2); turns > 0; turns--) await setImmediate();
      if (random(0, 25) === 0) clock.now += JUMPS[random(0, JUMPS.length - 1)];
      return random(0, 50) === 0;
    }
    const [kept, next] = [new Set(), event(-1).keys()];
    async function browse() {
      for (const index of next) {
        const page = await openMortal(app, step);
        await page.record("m", event(index)).then(() => kept.add(index), unlessGone);
        if (index === 20) clock.now += 3650 * DAY;
        if (index === 35) clock.now = START;
        clock.now += random(0, 12) * HOUR;
        for (let visits = 0; visits < 2; visits++) {
          const ticked = await page.tick().catch(unlessGone);
          if (ticked) clock.now += Math.min(Math.max(ticked.nextAt - clock.now, 0), 2 * DAY);
        }
      }
    }
    await Promise.all([browse(), browse(), browse(), browse()]);
    assert.ok(app.uploads().length >= 3 && kept.size > EVENTS / 2);

    // Once the faults stop, all that was kept arrives.
    clock.now = LAST_DAY - 3 * DAY;
    await runUntil(await app.open(), LAST_DAY);
    const counts = await app.count();
    assert.deepEqual(
      counts.flatMap((count, index) =>
        count > 1 || (kept.has(index) && count === 0) ? [[index, count]] : [],
      ),
      [],
    );
  });
}
