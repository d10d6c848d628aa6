import { run } from "../jobs.js";

export default defineBackground(() => {
  globalThis.run = run;
});
