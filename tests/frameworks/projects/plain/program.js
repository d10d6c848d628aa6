import { run } from "./jobs.js";

run(process.argv[2]).then(console.log);
