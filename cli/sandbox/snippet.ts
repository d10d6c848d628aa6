import type { Sandbox } from "veilkit/sandbox";

/** A module that uses each server of the sandbox at `url`. All around the code is comments, so all can be pasted. */
export async function snippet(sandbox: Sandbox, url: string): Promise<string> {
  const { id, draft, leader, helper, timePrecisionSeconds } = await sandbox.addTask({ type: "count" });
  return `// The sandbox runs until you press Ctrl-C. It holds every party's secrets, so it protects nobody.
// Paste this into your app, or save it as try.mjs and run "node try.mjs" in another terminal.
import { createTask } from "veilkit/dap";
import { verifyStatement } from "veilkit/receipts";
import { createTokenClient, memoryStore } from "veilkit/tokens";

// The sandbox has new keys at each start, so nothing from it is worth keeping.
const store = memoryStore();

// Send a measurement that neither server can read, and ask for the total.
const task = await createTask({
  draft: "${draft}",
  id: "${id}",
  leader: "${leader}",
  helper: "${helper}",
  timePrecisionSeconds: ${timePrecisionSeconds},
  vdaf: { type: "count" },
  store,
});
await task.send(true);
const total = await fetch(\`${url}/collector/tasks/\${task.id}\`);
console.log("total:", (await total.json()).aggregate);

// Fetch a resource that asks for a token.
const directory = "${url}/.well-known/private-token-issuer-directory";
const client = await createTokenClient({ issuers: { "${new URL(url).host}": { directory } }, store });
console.log("status:", (await client.fetch("${sandbox.protectedUrl}")).status);

// Have the ledger record something, and verify that it did.
const entry = await fetch("${url}/ledger/entries", { method: "POST", body: "hello" });
const keys = await (await fetch("${url}/ledger/jwks")).json();
const { payload } = await verifyStatement(await entry.arrayBuffer(), { keys });
console.log("recorded:", new TextDecoder().decode(payload));`;
}
