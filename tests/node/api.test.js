// Programs rely on these types. Add to them freely, and then run this file with UPDATE_SNAPSHOT=1.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const SNAPSHOT = "tests/fixtures/public-types.txt";

/** Each entry point's declarations, and the types of the files that those import, without comments. */
function publicTypes() {
  const entryPoints = Object.values(JSON.parse(read("package.json")).exports).flatMap(({ types }) =>
    types ? posix.normalize(types) : [],
  );
  const [files, sections] = [new Set(entryPoints), []];
  // A Set is iterated to its end even while it grows.
  for (const file of files) {
    const text = read(file).replace(/^ *\/\*\*.*?\*\/\n/gms, "");
    for (const [path] of text.matchAll(/(?<=from ")[^"]+(?=\.js")/g))
      files.add(posix.join(file, "..", `${path}.d.ts`));
    sections.push(`// ${file}\n${text}`);
  }
  const exported = sections.slice(0, entryPoints.length).join("");
  const isReachable = (line) => {
    const [, name] = line.match(/^export declare function (\w+)/) ?? [];
    return !name || RegExp(`\\b${name}\\b`).test(exported);
  };
  return sections.join("\n").split("\n").filter(isReachable).join("\n");
}

test("the public types are those of the snapshot", () => {
  if (process.env.UPDATE_SNAPSHOT)
    writeFileSync(new URL(`../../${SNAPSHOT}`, import.meta.url), publicTypes());
  assert.equal(publicTypes(), read(SNAPSHOT));
});
