import { readSettings } from "./settings.ts";
import { openTelemetry } from "./telemetry.ts";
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
  const opened = await openTelemetry();
  if (telemetry.checked)
    return `Thank you. Reports begin at ${(await opened.nextAt()).toLocaleTimeString()}.`;
  await opened.erase();
  return "Ratings that were not sent yet are discarded.";
});

on("rate", "click", async () => {
  await (await openTelemetry()).record("rating", element("rating").valueAsNumber);
  return telemetry.checked
    ? "Recorded. A report leaves each minute, with a rating or without."
    : "Not recorded, as sharing is off.";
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
