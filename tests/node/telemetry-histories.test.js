// What the network and the store see of a busy user, beside what they see of an idle one.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { seeded } from "../support/helpers.js";
import { clock, DAY, HOUR, headerOf, newApp, runUntil, START } from "../support/telemetry.js";

const DAYS = 20;

/** The schedule draws eight bytes at a time, and here those follow from the clock. Sealing draws more. */
function seedSchedule(t) {
  const draw = crypto.getRandomValues.bind(crypto);
  t.mock.method(crypto, "getRandomValues", (bytes) => {
    if (bytes.length !== 8) return draw(bytes);
    bytes.set(createHash("sha256").update(`${clock.now}`).digest().subarray(0, 8));
    return bytes;
  });
}

/** Lives through `DAYS` and their outages. `measure` gives an hour's value, if it has one. */
async function live(vdaf, metric, draft, measure) {
  const app = await newApp(vdaf, metric, { draft });
  const anonymous = (text) => text.replaceAll(app.setup.id, "task");
  const writes = [];
  const update = (key, change) =>
    app.store.update(key, (old) => {
      const value = change(old);
      if (value !== old) writes.push([clock.now, anonymous(key), value?.length]);
      return value;
    });
  const telemetry = await app.open({ store: { ...app.store, update } });
  app.intercept = () => {
    const isDown = [3, 7, 8].includes(Math.floor((clock.now - START) / DAY));
    return isDown ? new Response(null, { status: 503 }) : undefined;
  };
  for (let hour = 0; hour < 24 * DAYS; hour++) {
    const value = hour < 24 * (DAYS - 1) ? measure(hour) : undefined;
    if (value !== undefined) {
      // As in an extension, the event wakes a script, which looks at the schedule.
      const page = await app.open();
      await page.record("m", value);
      await page.nextAt();
    }
    await runUntil(telemetry, START + (hour + 1) * HOUR);
  }
  const requests = app.requests.map(({ url, body, signal: _, ...rest }) => ({
    ...rest,
    url: anonymous(url),
    length: body?.length,
    stamp: body && draft === "dap-09" && headerOf(body).time,
  }));
  // The first write is the busy user's other page's, if that comes first.
  return { requests, writes: writes.filter(([time]) => time > START), ...(await app.collect()) };
}

function assertAlike(busy, idle) {
  assert.ok(idle.counted >= DAYS - 3 && idle.requests.length > 2 * DAYS);
  assert.deepEqual(busy.requests, idle.requests);
  assert.deepEqual(busy.writes, idle.writes);
  assert.deepEqual([busy.counted, busy.rejections, idle.rejections], [idle.counted, [], []]);
}

for (const draft of ["dap-09", "dap-18"]) {
  test(`${draft}: a busy and an idle history make the same requests, and the right sums`, async (t) => {
    seedSchedule(t);
    const vdaf = { type: "sum", ...(draft === "dap-18" ? { max: 9999 } : { bits: 14 }) };
    const [metric, random] = [{ cover: 0, combine: "sum" }, seeded(draft)];
    const values = Array.from({ length: 24 * (DAYS - 1) }, () => (random(0, 2) ? undefined : random(1, 50)));
    const busy = await live(vdaf, metric, draft, (hour) => values[hour]);
    const idle = await live(vdaf, metric, draft, () => undefined);
    assertAlike(busy, idle);
    const sum = values.reduce((sum, value = 0) => sum + value, 0);
    assert.deepEqual([busy.aggregate, idle.aggregate], [BigInt(sum), 0n]);
  });
}

test("so they do under a cap, which leaves a histogram three real reports", async (t) => {
  seedSchedule(t);
  const vdaf = { type: "histogram", labels: ["none", "a long label"], chunkLength: 1 };
  const metric = { cover: "none", combine: "last", cap: { reports: 3, seconds: 30 * 86_400 } };
  const busy = await live(vdaf, metric, "dap-09", () => "a long label");
  const idle = await live(vdaf, metric, "dap-09", () => undefined);
  assertAlike(busy, idle);
  const all = BigInt(idle.counted);
  assert.deepEqual([`${busy.aggregate}`, `${idle.aggregate}`], [`${all - 3n},3`, `${all},0`]);
});
