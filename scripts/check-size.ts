// Fails if an entry point of the package in the given folder is over its budget.
import { readFileSync } from "node:fs";
import { BUDGETS, download } from "../bench/size.ts";

const [folder = "pkg"] = process.argv.slice(2);

for (const [name, budget] of Object.entries(BUDGETS)) {
  if (/(from|import)\(? ?"[^"]+\.js"/.test(readFileSync(`${folder}/${name}.js`, "utf8"))) {
    throw new Error(`${name}.js has imports, which are not counted and cost a round trip`);
  }
  const { scripts, wasm } = download(name, folder);
  console.log(`veilkit/${name}: ${scripts + wasm} of ${budget} bytes`);
  if (scripts + wasm > budget) process.exitCode = 1;
}
