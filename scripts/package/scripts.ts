// Joins each entry point's sources and bindings into one script, in each of three forms.
import { basename, posix, relative, resolve } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { ENTRY_POINTS, write } from "./layout.ts";
import { asUrl } from "./wasm-files.ts";

interface Form {
  /** Below pkg/. */
  folder: string;
  /** The module with `VeilkitError`. Without one, each script has a copy, and imports nothing. */
  errorModule?: string;
  /** Whether package.json's `imports` choose how the wasm arrives. Browsers do not read those. */
  usesConditions: boolean;
  options?: BuildOptions;
}

/** What js/host/borrowed-globals.ts finds where Jest's jsdom hides it. */
const BORROWED = [
  "AbortController",
  "AbortSignal",
  "MessageChannel",
  "ReadableStream",
  "Request",
  "Response",
  "TextDecoder",
  "TextEncoder",
  "crypto",
  "fetch",
];

/** For an entry point that shares another's sources: the bindings that stand in for those they import. */
const STAND_INS: Record<string, Record<string, string>> = {
  "tokens/type2": { "tokens.js": "type2.js" },
};

const FOR_BROWSERS: Form = { folder: ".", usesConditions: false };
const FOR_TOOLS: Form = { folder: "esm", errorModule: "error.js", usesConditions: true };
const COMMON_JS: Form = {
  folder: "cjs",
  errorModule: "cjs/error.cjs",
  usesConditions: true,
  options: {
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    inject: ["js/host/borrowed-globals.ts"],
    define: Object.fromEntries(
      BORROWED.flatMap((name) => [name, `globalThis.${name}`].map((use) => [use, `platform.${name}`])),
    ),
  },
};

/** Gives the names that each entry point exports. */
export async function writeScripts(bindings: string, staging: string): Promise<Map<string, string[]>> {
  const exportedNames = new Map<string, string[]>();
  for (const form of [FOR_BROWSERS, FOR_TOOLS, COMMON_JS]) {
    for (const name of ENTRY_POINTS) {
      const place = posix.join(form.folder, name);
      const { outputs } = await bundle(staging, {
        entryPoints: { [place]: `js/${name}.ts` },
        minify: true,
        mangleProps: /^__(wbg_ptr|destroy_into_raw|wrap|unwrap)$/,
        sourcemap: true,
        plugins: [imports(form, name, bindings)],
        ...form.options,
      });
      if (form === FOR_TOOLS) exportedNames.set(name, outputs[`pkg/${place}.js`]?.exports ?? []);
    }
  }
  const error = { minifyWhitespace: true, minifySyntax: true, sourcemap: true };
  await bundle(staging, { ...error, entryPoints: { error: "js/error.ts" } });
  await bundle(staging, {
    ...error,
    entryPoints: { "cjs/error": "js/error.ts" },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
  });
  return exportedNames;
}

export async function writeCommand(staging: string): Promise<void> {
  await bundle(staging, { entryPoints: { cli: "cli/veilkit.ts" }, platform: "node", packages: "external" });
}

/** Builds as if into pkg/, so that the paths in source maps are right once the files are there. */
async function bundle(staging: string, options: BuildOptions): Promise<Metafile> {
  const common = { bundle: true, format: "esm", target: "es2022", outdir: "pkg" } satisfies BuildOptions;
  const { outputFiles, metafile } = await build({ ...common, ...options, write: false, metafile: true });
  for (const { path, contents } of outputFiles) await write(staging, relative("pkg", path), contents);
  return metafile;
}

/** Resolves what an entry point takes from outside its own sources. */
function imports(form: Form, name: string, bindings: string): Plugin {
  const { errorModule, usesConditions } = form;
  const folder = posix.dirname(posix.join(form.folder, name));
  const bindingsOf = (file: string): string => resolve(bindings, STAND_INS[name]?.[file] ?? file);
  const fromHere = (path: string): string => posix.relative(folder, path).replace(/^(?!\.)/, "./");
  return {
    name: "imports",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^node:/ }, ({ path }) => ({ path, external: true }));
      if (errorModule) {
        onResolve({ filter: /\/error\.js$/ }, () => ({ path: fromHere(errorModule), external: true }));
      }
      onResolve({ filter: /\/wasm\/\w+\.js$/ }, ({ path }) => ({ path: bindingsOf(basename(path)) }));
      onResolve({ filter: /\.wasm$/ }, ({ path }) =>
        usesConditions
          ? { path: `#wasm/${basename(path, ".wasm")}`, external: true }
          : { path: basename(path), namespace: "wasm" },
      );
      onLoad({ filter: /./, namespace: "wasm" }, ({ path }) => ({
        contents: asUrl({ name: path, path: fromHere(`wasm/${path}`) }),
      }));
    },
  };
}
