// A seeded simulation. The client's own randomness is not seeded, so what it shows holds for any.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, VeilkitError } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { Chaos, skipWaiting } from "../support/chaos.js";
import { tokenOf } from "../support/tokens.js";

const HOUR = 3_600_000;
const FAULTS = [
  "429",
  "abort",
  "lost after",
  "lost before",
  "restart",
  "rotation",
  "store after",
  "store before",
];

function assertIsExplained({ error, wasAborted }) {
  if (error && !wasAborted) assert.ok(error instanceof VeilkitError && error.code !== "internal", error);
}

/** Notes by ID what the Leader takes and refuses. It cannot tell if the Helper's key is withdrawn. */
function watchLeader(sandbox, { draft, helper }) {
  const [taken, refused, isBatched] = [new Map(), new Set(), draft === "dap-18"];
  const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());
  async function fetch(url, init) {
    const response = await sandbox.fetch(url, init);
    if (!init.body) return response;
    const [errors, keys] = [
      await bytesOf(response.clone()),
      await bytesOf(await sandbox.fetch(`${helper}hpke_config`)),
    ];
    for (let report = Buffer.from(init.body); report.length > 0; ) {
      const after = (at, width) => at + width + report.readUIntBE(at, width);
      const afterShare = (at) => after(after(at + 1, 2), 4);
      const helpersShare = afterShare(after(isBatched ? after(24, 2) : 24, 4));
      const [id, time] = [report.toString("base64url", 0, 16), Number(report.readBigUInt64BE(16))];
      if (!response.ok || errors.includes(report.subarray(0, 16))) refused.add(id);
      else
        taken.set(id, { n: isBatched ? time : time / 3600, hasHelpersKey: report[helpersShare] === keys[2] });
      report = report.subarray(afterShare(helpersShare));
    }
    return response;
  }
  return { fetch, taken, refused };
}

for (const draft of ["dap-09", "dap-18"]) {
  test(`${draft}: of 5,000 measurements none counts twice, and none is lost in silence`, async (t) => {
    const sandbox = await createSandbox();
    const setup = await sandbox.addTask(
      { type: "sum", ...(draft === "dap-18" ? { max: 5000 } : { bits: 13 }) },
      { draft },
    );
    skipWaiting(t);
    const { fetch, taken, refused } = watchLeader(sandbox, setup);
    const chaos = new Chaos(fetch, draft, (host) => createTask({ ...setup, ...host }));

    // Measurement n has the value n and the time n hours, which a report shows in the clear.
    const [sent, queued, dropped, unheard] = [[], [], new Set(), new Set()];
    const slots = () => chaos.store.keys("dap/queue/");
    const queuedIds = async () =>
      Promise.all(
        (await slots()).map(async (key) =>
          Buffer.from(await chaos.store.get(key)).toString("base64url", 3, 19),
        ),
      );
    async function flush() {
      const before = await queuedIds();
      const outcome = await chaos.run((task, signal) => task.flush({ signal }));
      assertIsExplained(outcome);
      for (const { id } of outcome.value?.dropped ?? []) dropped.add(id);
      if (outcome.wasStopped) for (const id of before) unheard.add(id);
    }

    for (let n = 1; n <= 5000; n++) {
      if (chaos.strikes("rotation", 300)) sandbox.rotateAggregatorKeys();
      const call = n % 2 ? "send" : "enqueue";
      const outcome = await chaos.run((task, signal) => task[call](n, { time: new Date(n * HOUR), signal }));
      assertIsExplained(outcome);
      if (outcome.value && call === "send") sent.push(n);
      if (outcome.value && call === "enqueue") queued.push(outcome.value.id);
      // Faults come so often that a long queue needs a calm spell to get through.
      chaos.isCalm = n % 100 === 0;
      if (n % 10 === 0) await flush();
      chaos.isCalm = false;
    }
    chaos.isCalm = true;
    await flush();
    assert.deepEqual(await slots(), []);
    assert.deepEqual(Object.keys(chaos.faults).sort(), FAULTS);

    const measurements = [...taken.values()].map(({ n }) => n);
    assert.equal(new Set(measurements).size, measurements.length, "a measurement became two reports");
    const countable = [...taken.values()].filter(({ hasHelpersKey }) => hasHelpersKey).map(({ n }) => n);
    const { counted, aggregate, rejections } = await sandbox.collect(setup.id);
    assert.deepEqual([counted, aggregate], [countable.length, BigInt(countable.reduce((a, b) => a + b))]);
    assert.equal(rejections.length, taken.size - counted);
    assert.ok(counted > 3500, `${counted} counted, ${rejections.length} rejected, ${dropped.size} dropped`);

    const wasTaken = new Set(measurements);
    assert.deepEqual(
      sent.filter((n) => !wasTaken.has(n)),
      [],
    );
    // A page that closes in mid-flush may have removed a report that the Leader had refused for good.
    const isAccountedFor = (id) => taken.has(id) || dropped.has(id) || (unheard.has(id) && refused.has(id));
    assert.deepEqual(
      queued.filter((id) => !isAccountedFor(id)),
      [],
    );
    t.diagnostic(
      JSON.stringify({
        counted,
        staleAtHelper: rejections.length,
        dropped: dropped.size,
        unheard: [...refused].filter((id) => unheard.has(id) && !dropped.has(id) && !taken.has(id)).length,
        ...chaos.faults,
      }),
    );
  });
}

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
