import { fileURLToPath } from "node:url";
import webpack, { type Configuration } from "webpack";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** All of this is for our own sources. veilkit's wasm needs no configuration. */
const shared = {
  mode: "production",
  performance: false,
  module: {
    rules: [
      { resourceQuery: "?text", type: "asset/source" },
      {
        test: /\.ts$/,
        resourceQuery: { not: "?text" },
        loader: "esbuild-loader",
        options: { target: "es2022" },
      },
      {
        test: /\.(html|css|json)$/,
        type: "asset/resource",
        sideEffects: true,
        generator: { filename: "[base]" },
      },
    ],
  },
} satisfies Configuration;

/** The demo, for a sandbox at `sandboxUrl`. Without one, the page runs its own. */
export function demoConfig(folder: string, sandboxUrl?: string): Configuration {
  return {
    ...shared,
    context: path("www"),
    entry: ["./index.html", "./style.css", "./main.ts"],
    output: { path: folder, clean: true },
    plugins: [new webpack.DefinePlugin({ SANDBOX_URL: JSON.stringify(sandboxUrl) })],
  };
}

export function extensionConfig(folder: string): Configuration {
  return {
    ...shared,
    context: path("examples/extension"),
    target: "webworker",
    entry: { background: ["./manifest.json", "./background.ts"], popup: ["./popup.html", "./popup.ts"] },
    output: { path: folder, publicPath: "/", clean: true },
  };
}

/** A warning fails it too. */
export function bundle(config: Configuration): Promise<void> {
  return new Promise((resolve, reject) => {
    webpack(config, (error, stats) => {
      if (stats && !stats.hasErrors() && !stats.hasWarnings()) resolve();
      else reject(error ?? new Error(stats?.toString("errors-warnings")));
    });
  });
}
