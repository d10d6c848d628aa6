// A seeded simulation. The client's own randomness is not seeded, so what it shows holds for any.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { assertIsExplained, Chaos, FAULTS, skipWaiting } from "../support/chaos.js";
import { tokenOf } from "../support/tokens.js";

test("of 1,000 tokens none is used twice, and the origin takes each one under a key in force", async (t) => {
  const sandbox = await createSandbox();
  skipWaiting(t);
  const resources = [
    { type: "blindRsa", freshContext: false },
    { type: "voprf", freshContext: false },
    { type: "rateLimited06", limit: 1000 },
    { type: "arc", limit: 200 },
    { type: "arc", limit: 200, arcProfile: "ietf-01" },
  ];
  const sites = resources.map((resource) => ({ ...resource, ...sandbox.protect(resource) }));
  const open = (host) => Promise.all(sites.map(({ issuers }) => createTokenClient({ issuers, ...host })));
  const chaos = new Chaos(sandbox.fetch, "tokens", open);

  const spent = new Set();
  for (let round = 0; spent.size < 1000; round++) {
    assert.ok(round < 2000, "too few tokens come through");
    if (chaos.strikes("rotation", 200)) await sandbox.rotateTokenKeys();
    const index = round % sites.length;
    const { url: origin, type, freshContext } = sites[index];
    const header = (await sandbox.fetch(origin)).headers.get("www-authenticate");
    if (freshContext === false && chaos.random(1, 4) === 1) {
      assertIsExplained(
        await chaos.run((clients, signal) => clients[index].prefetch(header, { origin, count: 3, signal })),
      );
    }
    const outcome = await chaos.run((clients, signal) =>
      clients[index].authorize(header, { origin, signal }),
    );
    assertIsExplained(outcome);
    if (!outcome.value) continue;

    // ARC's tag follows from the nonce.
    const once = tokenOf(outcome.value).toString("hex", ...(type === "arc" ? [169, 202] : [2, 34]));
    assert.ok(!spent.has(once));
    spent.add(once);
    assert.equal((await sandbox.fetch(origin, { headers: { authorization: outcome.value } })).status, 200);
  }
  assert.deepEqual(Object.keys(chaos.faults).sort(), FAULTS);
  t.diagnostic(JSON.stringify(chaos.faults));
});
