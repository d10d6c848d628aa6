import { createSandbox } from "veilkit/sandbox";
import { bodyOf, type Message } from "./in-page.ts";

const starting = createSandbox();

addEventListener("message", async ({ data, ports: [port] }: MessageEvent<Message & { url: string }>) => {
  try {
    const response = await (await starting).fetch(data.url, { ...data.init, body: data.body });
    const init = { status: response.status, headers: [...response.headers] };
    port?.postMessage({ init, body: await bodyOf(response) } satisfies Message);
  } catch (error) {
    port?.postMessage(`${error}`);
  }
});
