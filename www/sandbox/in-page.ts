/** A request or a response, in a form that can pass between threads. */
export interface Message {
  init: { method?: string; status?: number; headers: [string, string][] };
  body: ArrayBuffer | null;
}

export async function bodyOf(message: Request | Response): Promise<ArrayBuffer | null> {
  const body = await message.arrayBuffer();
  return body.byteLength > 0 ? body : null;
}

/** Reaches a sandbox in a worker, so that the servers' work does not hold the page up. */
export function fetchInWorker(): typeof fetch {
  const worker = new Worker(new URL("./worker.ts", import.meta.url));
  return async (input, init) => {
    const request = new Request(input, init);
    const sent = {
      init: { method: request.method, headers: [...request.headers] },
      body: await bodyOf(request),
    };
    const { port1, port2 } = new MessageChannel();
    worker.postMessage({ url: request.url, ...sent }, [port2]);
    const { data } = await new Promise<MessageEvent<Message | string>>((resolve) => {
      port1.onmessage = resolve;
    });
    port1.close();
    if (typeof data === "string") throw new TypeError(data);
    return new Response(data.body, data.init);
  };
}
