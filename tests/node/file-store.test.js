import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { createTask } from "veilkit/dap";
import { fileStore } from "veilkit/node";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const USER = join(import.meta.dirname, "../support/store-user.js");

function newFolder(t) {
  const parent = mkdtempSync(join(tmpdir(), "veilkit-store-"));
  t.after(() => rmSync(parent, { recursive: true }));
  return join(parent, "a folder");
}

const everything = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
const modeOf = (path) => statSync(path).mode & 0o777;

async function inProcesses(count, ...words) {
  const run = () => promisify(execFile)(process.execPath, [USER, ...words]);
  return (await Promise.all(Array.from({ length: count }, run))).map(({ stdout }) => stdout).join("");
}

test("any string is a key, and none leaves the folder", async (t) => {
  const folder = newFolder(t);
  const keys = [
    "",
    ".",
    "..",
    "../out",
    "/a",
    "a",
    "A",
    "a/b",
    "CON",
    "a\0b",
    "é",
    "e\u0301",
    "\ud800",
    "\ufffd",
    "\ufeffa",
  ];
  keys.push("x".repeat(10_000));
  const store = fileStore(folder);
  await Promise.all(keys.map((key, index) => store.update(key, () => Uint8Array.of(index))));

  const reopened = fileStore(pathToFileURL(folder));
  assert.deepEqual((await reopened.keys("")).sort(), keys.toSorted());
  assert.deepEqual((await reopened.keys("a")).sort(), ["a", "a\0b", "a/b"]);
  for (const [index, key] of keys.entries()) assert.deepEqual(await reopened.get(key), Uint8Array.of(index));
  assert.deepEqual(readdirSync(join(folder, "..")), ["a folder"]);

  for (const key of keys) await store.update(key, () => undefined);
  assert.deepEqual([await reopened.keys(""), await reopened.get("a")], [[], undefined]);
  assert.deepEqual(readdirSync(folder, { recursive: true }), ["veilkit-staging"]);
});

test("an empty value is a value, and a change that throws writes nothing", async (t) => {
  const store = fileStore(newFolder(t));
  await store.update("key", () => new Uint8Array());
  const failure = new Error("mine");
  const fail = () => {
    throw failure;
  };
  await assert.rejects(store.update("key", fail), failure);
  assert.deepEqual([await store.get("key"), await store.keys("")], [new Uint8Array(), ["key"]]);
});

test("only the owner can read it, and a folder with other things keeps its mode and those things", async (t) => {
  const [made, empty, shared] = [newFolder(t), newFolder(t), newFolder(t)];
  for (const folder of [empty, shared]) {
    mkdirSync(folder);
    chmodSync(folder, 0o755);
  }
  writeFileSync(join(shared, "notes.txt"), "", { mode: 0o600 });
  for (const folder of [made, empty, shared]) {
    await fileStore(folder).update("key", () => Uint8Array.of(1));
    assert.deepEqual(await fileStore(folder).keys(""), ["key"]);
    assert.deepEqual(
      everything(folder).filter((path) => modeOf(path) & 0o077),
      [],
    );
  }
  assert.deepEqual([made, empty, shared].map(modeOf), [0o700, 0o700, 0o755]);
  assert.ok(readdirSync(shared).includes("notes.txt"));
});

test("the user's own files and folders stay, though they are named by a digest as entries are", async (t) => {
  const folder = newFolder(t);
  const [full, empty, file] = ["a", "b", "c"].map((digit) => join(folder, digit.repeat(64)));
  for (const path of [full, empty]) mkdirSync(path, { recursive: true });
  for (const path of [join(full, "value-added.txt"), file]) writeFileSync(path, "mine");
  chmodSync(folder, 0o755);
  const [before, store] = [everything(folder), fileStore(folder)];
  await store.update("key", () => Uint8Array.of(1));
  assert.deepEqual(await store.keys(""), ["key"]);
  assert.deepEqual([before.filter((path) => !existsSync(path)), modeOf(folder)], [[], 0o755]);
});

test("what a killed deletion left goes at the next listing, and a stray file does not block a key", async (t) => {
  const folder = newFolder(t);
  const store = fileStore(folder);
  async function leaveHeadless() {
    await store.update("key", () => Uint8Array.of(1));
    const head = everything(folder).find((path) => path.includes("head-"));
    rmSync(head);
    return dirname(head);
  }
  await leaveHeadless();
  assert.deepEqual([await store.keys(""), readdirSync(folder)], [[], ["veilkit-staging"]]);
  writeFileSync(join(await leaveHeadless(), ".DS_Store"), "");
  await store.update("key", (old) => Uint8Array.of(old ? 0 : 2));
  assert.deepEqual(await store.get("key"), Uint8Array.of(2));
});

test("processes that race lose no update", async (t) => {
  const folder = newFolder(t);
  await inProcesses(4, folder, "count", "100");
  assert.equal(`${Buffer.from(await fileStore(folder).get("counter"))}`, "400");

  const lines = await inProcesses(4, folder, "toggle", "100");
  assert.deepEqual([lines.match(/created/g).length, lines.match(/deleted/g).length], [200, 200]);
  assert.deepEqual(await fileStore(folder).keys(""), ["counter"]);
});

test("a process that is killed in mid-write loses nothing, and holds nobody up", async (t) => {
  for (let delay = 0; delay < 36; delay += 3) {
    const folder = newFolder(t);
    const writer = spawn(process.execPath, [USER, folder, "write", "250"]);
    let log = "";
    writer.stdout.on("data", (text) => (log += text));
    await once(writer.stdout, "data");
    await sleep(delay);
    writer.kill("SIGKILL");
    await once(writer, "close");

    const [store, done] = [fileStore(folder), Number(log.trim().split("\n").at(-1))];
    const keys = await store.keys("");
    assert.ok(keys.includes("large") && keys.length >= 2, `${keys}`);
    for (const key of keys) {
      const value = await store.get(key);
      assert.deepEqual([value.length, new Set(value).size], [1 << 20, 1]);
      assert.ok(value[0] >= done, `${key} is of round ${value[0]}, after ${done}`);
      await store.update(key, () => undefined);
    }
    // A deletion that was cut short may leave an empty folder. It stays, as it could be the user's.
    const left = readdirSync(folder, { recursive: true }).filter((name) => !/^[\da-f]{64}$/.test(name));
    assert.deepEqual(left, ["veilkit-staging"]);
  }
});

test("it gets over a folder or a file that was deleted beneath it", async (t) => {
  const folder = newFolder(t);
  const store = fileStore(folder);
  await store.update("key", () => Uint8Array.of(1));
  rmSync(everything(folder).find((path) => path.includes("value-")));
  assert.deepEqual(await store.get("key"), new Uint8Array());
  rmSync(folder, { recursive: true });
  await store.update("key", (old) => Uint8Array.of(old ? 0 : 2));
  assert.deepEqual([await store.get("key"), modeOf(folder)], [Uint8Array.of(2), 0o700]);
});

test("a place that is no folder gets a clear error", async (t) => {
  for (const place of [undefined, "", 5, new URL("https://example.com/")]) {
    assert.throws(() => fileStore(place), { code: "invalidArgument" });
  }
  const file = newFolder(t);
  writeFileSync(file, "");
  await fails(fileStore(file).get("key"), "storage", /a folder that this user can write to/);
});

test("a folder in the first layout opens whole", async (t) => {
  const { files, records } = JSON.parse(
    readFileSync(new URL("../fixtures/file-store-1.json", import.meta.url)),
  );
  const folder = newFolder(t);
  for (const [path, hex] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), hex, "hex");
  }
  const store = fileStore(folder);
  const read = async (key) => [key, Buffer.from(await store.get(key)).toString("hex")];
  assert.deepEqual(Object.fromEntries(await Promise.all((await store.keys("")).map(read))), records);
});

test("a queue outlives its task", async (t) => {
  const [sandbox, folder] = [await createSandbox(), newFolder(t)];
  const setup = { ...(await sandbox.addTask({ type: "sum", bits: 8 })), fetch: sandbox.fetch };
  const open = () => createTask({ ...setup, store: fileStore(folder) });
  await Promise.all([20, 22].map(async (value) => (await open()).enqueue(value)));
  assert.deepEqual(await (await open()).flush(), { sent: 2, pending: 0, dropped: [] });
  assert.equal((await sandbox.collect(setup.id)).aggregate, 42n);
});
