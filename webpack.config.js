import { fileURLToPath } from "node:url";
import webpack from "webpack";

/** @import { Configuration } from "webpack" */

/** @type {(relative: string) => string} */
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/**
 * All of this is for our own sources. veilkit's wasm needs no configuration.
 * @satisfies {Configuration}
 */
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
};

/**
 * @param {string} folder
 * @param {string} [sandboxUrl] Without one, the page runs a sandbox of its own.
 * @returns {Configuration}
 */
export function demoConfig(folder, sandboxUrl) {
  return {
    ...shared,
    context: path("www"),
    entry: ["./index.html", "./style.css", "./main.ts"],
    output: { path: folder, clean: true },
    plugins: [new webpack.DefinePlugin({ SANDBOX_URL: JSON.stringify(sandboxUrl) })],
  };
}

/**
 * @param {string} folder
 * @returns {Configuration}
 */
export function extensionConfig(folder) {
  return {
    ...shared,
    context: path("examples/extension"),
    target: "webworker",
    entry: { background: ["./manifest.json", "./background.ts"], popup: ["./popup.html", "./popup.ts"] },
    output: { path: folder, publicPath: "/", clean: true },
  };
}

/**
 * A warning fails it too.
 * @param {Configuration} config
 * @returns {Promise<void>}
 */
export function bundle(config) {
  return new Promise((resolve, reject) => {
    webpack(config, (error, stats) => {
      if (stats && !stats.hasErrors() && !stats.hasWarnings()) resolve();
      else reject(error ?? new Error(stats?.toString("errors-warnings")));
    });
  });
}

/** For webpack's own command. */
export default demoConfig(path("www/dist"));
