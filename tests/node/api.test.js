// Programs rely on these types. Add to them freely, and then run this file with UPDATE_SNAPSHOT=1.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

const url = (path) => new URL(`../../${path}`, import.meta.url);
const read = (path) => readFileSync(url(path), "utf8");
const SNAPSHOT = "tests/fixtures/public-types.txt";
const TYPE_FILES = Object.values(JSON.parse(read("package.json")).exports).flatMap(
  ({ types }) => types?.default ?? [],
);

test("the public types are those of the snapshot", () => {
  const withoutComments = (file) => `// ${file}\n${read(file).replace(/^ *\/\*\*.*?\*\/\n/gms, "")}`;
  const types = TYPE_FILES.map(withoutComments).join("\n");
  if (process.env.UPDATE_SNAPSHOT) writeFileSync(url(SNAPSHOT), types);
  assert.equal(types, read(SNAPSHOT));
});

test("each export has a comment for editors to show", () => {
  const bare = TYPE_FILES.flatMap((file) => {
    const text = read(file);
    const lists = [...text.matchAll(/^export (?:type )?\{(.*)\};$/gm)];
    const names = lists.flatMap(([, list]) => list.match(/\w+/g) ?? []);
    const isExplained = (name) =>
      RegExp(`\\*/\\n(declare )?(function|const|class|interface|type) ${name}\\b`).test(text);
    return names.filter((name) => !isExplained(name)).map((name) => `${file}: ${name}`);
  });
  assert.deepEqual(bare, []);
});

test("the main calls have an example", () => {
  for (const [file, name] of Object.entries({
    dap: "createTask",
    telemetry: "createTelemetry",
    tokens: "createTokenClient",
    "tokens/type2": "createTokenClient",
    receipts: "verifyStatement",
    ohttp: "createObliviousFetch",
    extension: "keepFlushing",
    node: "fileStore",
    sandbox: "createSandbox",
  })) {
    const [before] = read(`pkg/${file}.d.ts`).split(`declare function ${name}`);
    assert.match(before.slice(before.lastIndexOf("/**")), /@example/, name);
  }
});
