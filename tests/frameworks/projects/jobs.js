// A user's module, which is copied into every project: no configuration, and no init().
import { createTask } from "veilkit/dap";
import { verifyStatement } from "veilkit/receipts";
import { createTokenClient } from "veilkit/tokens";
import { createTokenClient as createType2Client } from "veilkit/tokens/type2";

const json = async (url, init) => (await fetch(url, init)).json();

async function jobs(sandbox) {
  const vdaf = { type: "count" };
  const setup = await json(`${sandbox}/collector/tasks`, { method: "POST", body: JSON.stringify(vdaf) });
  await (await createTask({ ...setup, vdaf })).send(true);
  const { aggregate } = await json(`${sandbox}/collector/tasks/${setup.id}`);

  const directory = `${sandbox}/.well-known/private-token-issuer-directory`;
  const statuses = [];
  for (const create of [createTokenClient, createType2Client]) {
    const client = await create({ issuers: { [new URL(sandbox).host]: { directory } } });
    statuses.push((await client.fetch(`${sandbox}/origin/resource`)).status);
  }

  const entry = await fetch(`${sandbox}/ledger/entries`, { method: "POST", body: "hello" });
  const keys = await json(`${sandbox}/ledger/jwks`);
  const { payload } = await verifyStatement(await entry.arrayBuffer(), { keys });
  return `outcome: ${aggregate} ${statuses.join(" ")} ${new TextDecoder().decode(payload)}`;
}

/** `url` has the sandbox's in its query. */
export const run = (url) =>
  jobs(new URL(url).searchParams.get("sandbox")).catch((error) => `outcome: ${error}`);

export async function runInPage() {
  document.title = await run(location.href);
}
