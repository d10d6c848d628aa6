// The forms in which a wasm file can reach a script, each a module that gives a `WasmFile`.
// The `imports` of package.json choose among them, by what the user's tool says that it is.
import { readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { write } from "./layout.ts";

interface Wasm {
  name: string;
  /** From the module that is being written. */
  path: string;
}

/** For tools that emit the file of a `new URL`. Vercel's file tracer sees one only in a function's body. */
export const asUrl = ({ name, path }: Wasm): string => `export default {
  name: "${name}",
  source() {
    return new URL("${path}", import.meta.url);
  },
};
`;

/** For runtimes that compile wasm only when the app is deployed. */
const asModule = ({ name, path }: Wasm): string => `import module from "${path}";

export default { name: "${name}", source: () => module };
`;

/**
 * For a page's production build, where tools that emit files and tools that do not have the same
 * conditions. Vite and Turbopack, which do, define `import.meta.env`, and drop the other branch.
 * An extension's build, which defines a manifest's version too, has no `import.meta.url` to go by.
 */
const asUrlOrBytes = (stem: string): string => `import bytes from "../bytes/${stem}.js";
import url from "../url/${stem}.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
`;

/** Works anywhere, at a third more bytes. `fetch` of a data: URL would need a policy's leave. */
const bytesOf = (name: string, base64: string): string => `{
  name: "${name}",
  source() {
    const text = atob("${base64}");
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return bytes;
  },
};
`;

export async function writeWasmModules(staging: string): Promise<void> {
  const names = (await readdir(join(staging, "wasm"))).filter((name) => name.endsWith(".wasm"));
  for (const name of names) {
    const [stem, wasm] = [basename(name, ".wasm"), { name, path: `../../wasm/${name}` }];
    const bytes = bytesOf(name, await readFile(join(staging, "wasm", name), "base64"));
    const modules = {
      [`url/${stem}.js`]: asUrl(wasm),
      [`module/${stem}.js`]: asModule(wasm),
      [`edge-module/${stem}.js`]: asModule({ name, path: `${wasm.path}?module` }),
      [`url-or-bytes/${stem}.js`]: asUrlOrBytes(stem),
      [`bytes/${stem}.js`]: `export default ${bytes}`,
      [`bytes/${stem}.cjs`]: `module.exports = ${bytes}`,
    };
    for (const [path, text] of Object.entries(modules)) await write(staging, `wasm-as/${path}`, text);
  }
}
