// A user's program. It is copied into an empty project, type-checked there, and run.
import { createTask, decodeTaskConfig, encodeTaskConfig, VeilkitError } from "veilkit/dap";
import { keepFlushing } from "veilkit/extension";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import * as tokens from "veilkit/tokens";
import * as type2 from "veilkit/tokens/type2";

const sandbox = await createSandbox();
const { fetch, issuers } = sandbox;

const parameters = await sandbox.addTask({ type: "sum", bits: 8 });
const task = await createTask({ ...parameters, fetch });
await task.send(42);
// @ts-expect-error: the measurement's type follows from the task.
const refusal = await task.send(true).catch((error: unknown) => error instanceof VeilkitError && error.code);

// Checked, and never run.
void (async () => {
  const vdaf = { type: "l1BoundSum", length: 2, max: 9, chunkLength: 3 } as const;
  // @ts-expect-error: dap-09 has no such VDAF.
  await createTask({ ...parameters, vdaf });
  // @ts-expect-error: dap-18 needs the whole configuration.
  await createTask({ ...parameters, draft: "dap-18", vdaf });
  await (await createTask(await sandbox.addTask(vdaf, { draft: "dap-18" }))).send([4, 5]);
  const ratings = await createTask(await sandbox.addTask({ type: "histogram", length: 5, chunkLength: 2 }));
  // @ts-expect-error: a histogram takes an index.
  await ratings.send([0, 1, 0, 0, 0]);
  const sumVec = { type: "sumVec", length: 2, bits: 1, chunkLength: 1 } as const;
  // @ts-expect-error: dap-01 has no sumVec.
  await createTask({ ...parameters, draft: "dap-01", vdaf: sumVec });
  // @ts-expect-error: a receipt needs a subject,
  await verifyReceipt("", { keys: "" });
  // @ts-expect-error: and only one.
  await verifyReceipt("", { keys: "", claimDigest: "any", olderRoot: "" });
  keepFlushing({ tasks: () => [ratings, task] });
  await createTask({ ...(await decodeTaskConfig("", { draft: "dap-18" })), id: "" });
});

const { taskId } = await encodeTaskConfig({
  ...parameters,
  info: "installed",
  minBatchSize: 100,
  batchMode: { type: "timeInterval" },
  expiration: new Date(),
});

// Checked: either entry point can stand for the other.
const entryPoints: typeof import("veilkit/tokens")[] = [tokens, type2];
const statuses = [];
for (const { createTokenClient } of entryPoints) {
  statuses.push((await (await createTokenClient({ issuers, fetch })).fetch(sandbox.protectedUrl)).status);
}

const { statement, receipt, keys } = await sandbox.register("payload");
const { transactionId } = await verifyReceipt(receipt, { statement, keys });
const { receipts } = await verifyStatement(statement, { keys });

const { aggregate } = await sandbox.collect(task.id);
console.log([aggregate, refusal, taskId.length, ...statuses, transactionId, receipts.length].join(" "));
