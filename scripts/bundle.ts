// Builds the demo as static files, or the example extension.
import { resolve } from "node:path";
import { bundle, demoConfig, extensionConfig } from "../webpack.config.js";

const isDemo = process.argv[2] === "demo";
const folder = isDemo ? "www/dist" : "examples/extension/dist";
await bundle((isDemo ? demoConfig : extensionConfig)(resolve(folder)));
console.log(`Built in ${folder}/`);
