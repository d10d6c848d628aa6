// `npm run test:frameworks`. One process, so that the tools are installed once.
import "./apps.js";
import "./bundlers.js";
import "./runtimes.js";
import "./test-runners.js";
