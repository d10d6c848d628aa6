import { readSettings } from "./settings.ts";
import { discardQueue, openTask } from "./telemetry.ts";
import { openClient } from "./tokens.ts";

const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
const [telemetry, sandbox, status] = [element("telemetry"), element("sandbox"), element("status")];

/** Does `work` on an event, and shows what comes of it. */
function on(id: string, event: string, work: () => Promise<string>): void {
  element(id).addEventListener(event, async () => {
    status.value = "";
    status.value = await work().catch((error: Error) => error.message);
  });
}

on("telemetry", "change", async () => {
  await chrome.storage.local.set({ sharesTelemetry: telemetry.checked });
  if (!telemetry.checked) await discardQueue();
  return telemetry.checked ? "Thank you." : "Ratings that were not sent yet are discarded.";
});

on("rate", "click", async () => {
  const task = await openTask();
  await task?.enqueue(element("rating").valueAsNumber - 1);
  return task ? "Sealed and queued. It leaves within a minute." : "Not recorded, as sharing is off.";
});

on("fetch", "click", async () => {
  const response = await (await openClient()).fetch(`${sandbox.value}/origin/api?type=rateLimited06`);
  return response.text();
});

on("open", "click", async () => {
  await chrome.tabs.create({ url: `${sandbox.value}/origin/page` });
  return "Opened in a new tab.";
});

on("sandbox", "change", async () => {
  sandbox.value = new URL(sandbox.value).origin;
  await chrome.storage.local.set({ sandbox: sandbox.value });
  return "Saved.";
});

void readSettings().then((settings) => {
  telemetry.checked = settings.sharesTelemetry;
  sandbox.value = settings.sandbox;
});
