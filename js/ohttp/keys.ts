import { call } from "../error.js";
import { DispensableRecord } from "../host/dispensable.js";
import type { Outgoing, Transport } from "../host/http.js";
import type { Records } from "../host/records.js";
import { Shared } from "../host/shared.js";
import * as wasm from "../wasm/ohttp.js";

/** The list of a gateway's keys. */
export interface GatewayKeys {
  get(signal: AbortSignal): Promise<Uint8Array>;
  /** Notes that the gateway may have withdrawn `list`. Makes no request. */
  planRefresh(list: Uint8Array): Promise<void>;
}

export function gatewayKeys(client: wasm.Client, transport: Transport, records: Records): GatewayKeys {
  const source = client.keySource();
  if ("pinned" in source) return { get: async () => source.pinned, planRefresh: async () => {} };
  return fetchedKeys(
    source.request,
    transport,
    new DispensableRecord(source.recordName, records, wasm.recordState),
  );
}

/** src/ohttp/key_cache.rs says when they are fetched. */
function fetchedKeys(request: Outgoing, transport: Transport, record: DispensableRecord): GatewayKeys {
  const loading = new Shared<Uint8Array>();
  const stored = async (signal: AbortSignal): Promise<Uint8Array | undefined> =>
    wasm.usableKeys(await record.read(signal));

  async function download(signal: AbortSignal): Promise<Uint8Array> {
    try {
      const answer = await transport.exchange(request, { signal });
      const fetched = call(() => wasm.readKeys(answer));
      await record.change(() => fetched.record);
      return fetched.list;
    } catch (error) {
      await record.change((old) => call(() => wasm.postponeRefresh(old)));
      return (await stored(signal)) ?? Promise.reject(error);
    }
  }

  return {
    get: (caller) => loading.run(caller, async (signal) => (await stored(signal)) ?? download(signal)),
    planRefresh: (list) => record.change((old) => call(() => wasm.planRefresh(old, list))),
  };
}
