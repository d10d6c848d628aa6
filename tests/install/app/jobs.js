// A user's module, which each bundler and each kind of worker runs.
import { createTask } from "veilkit/dap";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { createTokenClient as createType2Client } from "veilkit/tokens/type2";

async function jobs() {
  const sandbox = await createSandbox();
  const { fetch, issuers } = sandbox;
  const task = await createTask({ ...(await sandbox.addTask({ type: "sum", bits: 8 })), fetch });
  await task.enqueue(42);
  await task.flush();

  const statuses = [];
  for (const create of [createTokenClient, createType2Client]) {
    statuses.push((await (await create({ issuers, fetch })).fetch(sandbox.protectedUrl)).status);
  }

  const ledger = sandbox.createLedger();
  const [statement, keys] = [ledger.register("payload"), ledger.certificate];
  const { receipts } = await verifyStatement(statement, { keys });
  const { format } = await verifyReceipt(ledger.jsonReceipt(1), { statement, keys });
  return [(await sandbox.collect(task.id)).aggregate, ...statuses, receipts[0].format, format].join(" ");
}

/** Each run has a sandbox of its own under one name, so it must not find another's keys. */
export const run = () =>
  new Promise((resolve) => {
    indexedDB.deleteDatabase("veilkit").onsuccess = resolve;
  })
    .then(jobs)
    .catch((error) => `${error}`);
