import { run } from "./jobs.js";

addEventListener("message", (event) => {
  const answering = run().then((outcome) => event.ports[0].postMessage(outcome));
  event.waitUntil?.(answering);
});
