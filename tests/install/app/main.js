import { run } from "./jobs.js";

function ask(worker) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(null, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
}

globalThis.places = {
  page: run,
  worker: () => ask(new Worker(new URL("./worker.js", import.meta.url), { type: "module" })),
  async serviceWorker(url, type) {
    const { installing, waiting, active } = await navigator.serviceWorker.register(url, { type });
    return ask(installing ?? waiting ?? active);
  },
};
