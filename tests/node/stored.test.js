// What a release stored must open in every later one. Never change a fixture: add one for a new format.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { beforeEach, mock, test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { createTokenClient } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { tokenOf } from "../support/tokens.js";

const fixture = JSON.parse(readFileSync(new URL("../fixtures/store-1.json", import.meta.url)));
const { origin } = fixture;
mock.method(Date, "now", () => fixture.writtenAt);

let store;
let requests;
beforeEach(async () => {
  [store, requests] = [memoryStore(), []];
  for (const [key, hex] of Object.entries(fixture.records))
    await store.update(key, () => Buffer.from(hex, "hex"));
});

/** Takes uploads, and refuses all else. */
async function fetch(url, init) {
  requests.push(init);
  return new Response(null, { status: url.includes("/leader/") && init.body ? 200 : 403 });
}

async function answerer(name) {
  const { issuers, header } = fixture.challenges[name];
  const client = await createTokenClient({ issuers, fetch, store, onWarning: assert.fail });
  return () => client.authorize(header, { origin });
}

for (const { setup, queued } of fixture.tasks) {
  test(`${setup.draft}: the stored keys serve, and the queued report leaves as it was`, async () => {
    const task = await createTask({ ...setup, fetch, store });
    await task.createReport(true);
    assert.deepEqual(await task.flush(), { sent: 1, pending: 0, dropped: [] });
    assert.deepEqual(
      requests.map(({ body }) => Buffer.from(body).toString("hex")),
      [queued],
    );
  });
}

test("keys that needed a refresh are fetched past the browser's cache", async () => {
  await fails(
    (await createTask({ ...fixture.taskWithDoubtedKeys, fetch, store })).createReport(true),
    "rejected",
  );
  assert.equal(requests[0].cache, "no-store");
});

for (const name of ["voprf", "blindRsa"]) {
  test(`${name}: the stored directory vouches for the stored tokens`, async () => {
    const answer = await answerer(name);
    assert.deepEqual([await answer(), await answer(), requests], [...fixture.challenges[name].tokens, []]);
  });
}

test("the Client Key and its alias are the same", async () => {
  await fails((await answerer("rateLimited"))(), "rejected");
  const expected = Object.entries(fixture.challenges.rateLimited.sentHeaders);
  assert.equal(expected.length, 2);
  for (const [name, value] of expected) assert.equal(requests[0].headers.get(name), value);
});

for (const name of ["yun-00", "ietf-01", "ietf-01-fs02"]) {
  test(`${name}: the credential gives the one token that it had left`, async () => {
    const answer = await answerer(name);
    assert.equal(tokenOf(await answer()).toString("hex", 169, 202), fixture.challenges[name].lastTag);
    await fails(answer(), "rateLimited");
    assert.deepEqual(requests, []);
  });
}
