import { memoryStore } from "veilkit/dap";
import { byId, code, facts, onSubmit, reporter } from "../dom.ts";
import { ask, sandboxFetch, sandboxUrl } from "../sandbox/index.ts";
import { report } from "../snippets/relay.ts";

/** A request as one of the sandbox's parties had it, with its body in hex. */
interface Seen {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string;
}

export function startRelay(): void {
  const run = reporter("relay-status");
  onSubmit("relay-form", () => run(send));
  run(send);
}

async function send(): Promise<string> {
  const vdaf = { type: "count" };
  const setup = await (await ask("/collector/tasks", JSON.stringify(vdaf))).json();
  const host = { fetch: sandboxFetch, store: memoryStore() };
  const route = {
    relay: `${sandboxUrl}/relay`,
    gatewayKeys: { url: `${sandboxUrl}/gateway/keys` },
    targets: [sandboxUrl],
    padTo: byId("relay-padding").valueAsNumber,
  };
  await report({ ...setup, vdaf, ...host }, { ...route, ...host });
  await Promise.all([show("relay", "Your address"), show("gateway", "The relay's address")]);
  const { counted } = await (await ask(`/collector/tasks/${setup.id}`)).json();
  return `Reports counted: ${counted}`;
}

async function show(party: "relay" | "gateway", sender: string): Promise<void> {
  const { method, url, headers, body }: Seen = await (await ask(`/${party}/latest`)).json();
  byId(`relay-${party}`).replaceChildren(
    facts({
      From: sender,
      Request: code(`${method} ${new URL(url).pathname}`),
      Headers: Object.keys(headers).join(", "),
      "Media type": headers["content-type"],
      Size: `${body.length / 2} bytes`,
      Body: code(body, 64),
    }),
  );
}
