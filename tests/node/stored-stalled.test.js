// The records of a queue whose flush lost an answer and was then asked to wait. Never change the fixture.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";

const { writtenAt, setup, queuedId, records } = JSON.parse(
  readFileSync(new URL("../fixtures/store-1-stalled.json", import.meta.url)),
);

async function open(t, seconds, fetch) {
  t.mock.method(Date, "now", () => writtenAt + seconds * 1000);
  const store = memoryStore();
  for (const [key, hex] of Object.entries(records)) await store.update(key, () => Buffer.from(hex, "hex"));
  return createTask({ ...setup, store, fetch });
}

test("lists of keys that need a refresh are asked for again, and serve when no answer comes", async (t) => {
  const fetch = t.mock.fn(() => Promise.reject(new TypeError("offline")));
  await (await open(t, 1, fetch)).createReport(true);
  assert.equal(fetch.mock.callCount(), 2);
});

test("the pause holds", async (t) => {
  const { error } = await (await open(t, 100, assert.fail)).flush();
  assert.deepEqual([error.status, error.retryAfterSeconds], [429, 500]);
});

test("the history knows that the report may have arrived", async (t) => {
  const replayed = Uint8Array.of(...Buffer.from(queuedId, "base64url"), 2);
  const task = await open(t, 600, async () => new Response(replayed));
  assert.deepEqual(await task.flush(), { sent: 1, pending: 0, dropped: [] });
});
