const { createTask, VeilkitError } = require("veilkit/dap");
const { verifyStatement } = require("veilkit/receipts");
const { createSandbox } = require("veilkit/sandbox");

let sandbox;
beforeAll(async () => {
  sandbox = await createSandbox();
}, 60_000);

test("a report", async () => {
  const task = await createTask({ ...(await sandbox.addTask({ type: "count" })), fetch: sandbox.fetch });
  await task.send(true, { signal: new AbortController().signal });
  await task.enqueue(true);
  await task.flush();
  expect(`${(await sandbox.collect(task.id)).aggregate}`).toBe("2");
});

test.each(["veilkit/tokens", "veilkit/tokens/type2"])("a token, by %s", async (entryPoint) => {
  const { createTokenClient } = require(entryPoint);
  const client = await createTokenClient({ issuers: sandbox.issuers, fetch: sandbox.fetch });
  expect((await client.fetch(sandbox.protectedUrl)).status).toBe(200);
  const init = { signal: new AbortController().signal, headers: new Headers({ accept: "text/plain" }) };
  expect((await client.fetch(new URL(sandbox.protectedUrl), init)).status).toBe(200);
});

test("a statement, about a Blob", async () => {
  const { statement, keys } = await sandbox.register("release 1");
  const { receipts } = await verifyStatement(statement, { keys, artifact: new Blob(["release 1"]) });
  expect(receipts).toHaveLength(1);
  const refusal = verifyStatement(statement, { keys, artifact: new Blob(["release 2"]) });
  await expect(refusal).rejects.toBeInstanceOf(VeilkitError);
  await expect(refusal).rejects.toMatchObject({ code: "claimMismatch" });
});

test("a global fetch that is mocked after the import", async () => {
  const setup = await sandbox.addTask({ type: "count" });
  globalThis.fetch = jest.fn(sandbox.fetch);
  await (await createTask(setup)).send(true);
  expect(globalThis.fetch).toHaveBeenCalledTimes(3);
});
