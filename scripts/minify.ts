// Joins each entry point's scripts and bindings into one small file, for `cargo xtask build`.
// All land in one folder, so every source names a wasm file as "./wasm/…", wherever it lies itself.
import { basename, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

const [bindings = "", outdir = ""] = process.argv.slice(2);
const ENTRY_POINTS = ["dap", "tokens", "receipts", "extension", "sandbox"];

const places: Plugin = {
  name: "places",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path: basename(path), namespace: "wasm" }));
    onLoad({ filter: /./, namespace: "wasm" }, ({ path }) => ({
      contents: `export default () => new URL("./wasm/${path}", import.meta.url);`,
    }));
    onResolve({ filter: /\/wasm\/\w+\.js$/ }, ({ path }) => ({ path: resolve(bindings, basename(path)) }));
    // One class for all entry points, so that `instanceof` holds across them.
    onResolve({ filter: /\/error\.js$/ }, () => ({ path: "./error.js", external: true }));
  },
};

const common = { bundle: true, format: "esm", target: "es2022", outdir } satisfies BuildOptions;
const entryPoints = ENTRY_POINTS.map((name) => `js/${name}.ts`);
await build({
  ...common,
  entryPoints,
  minify: true,
  mangleProps: /^__(wbg_ptr|destroy_into_raw|wrap|unwrap)$/,
  plugins: [places],
});
await build({ ...common, entryPoints: ["js/error.ts"], minifyWhitespace: true, minifySyntax: true });
await build({ ...common, entryPoints: { cli: "cli/veilkit.ts" }, platform: "node", packages: "external" });
