import { fileURLToPath } from "node:url";
import webpack, { type Configuration } from "webpack";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The demo page, for a sandbox at `sandboxUrl`. veilkit's wasm needs no configuration. */
export function demoConfig(sandboxUrl: string, folder: string): Configuration {
  return {
    mode: "production",
    context: path("www"),
    entry: ["./index.html", "./style.css", "./main.ts"],
    output: { path: folder },
    performance: false,
    module: {
      rules: [
        { test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } },
        {
          test: /\.(html|css)$/,
          type: "asset/resource",
          sideEffects: true,
          generator: { filename: "[base]" },
        },
      ],
    },
    plugins: [new webpack.DefinePlugin({ SANDBOX_URL: JSON.stringify(sandboxUrl) })],
  };
}
