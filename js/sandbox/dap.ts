import type { Draft } from "../dap/vdafs.js";
import { call } from "../error.js";
import { jsonBody } from "../wasm/sandbox.js";
import type { DapSandbox } from "./dap-types.js";
import { leaderFront } from "./leader-front.js";
import type { Site } from "./site.js";

export function dapSandbox(site: Site): DapSandbox {
  return {
    async addTask(vdaf, { draft } = {}) {
      const added = await site.ask(
        `/collector/tasks?${new URLSearchParams(draft && { draft })}`,
        call(() => jsonBody(onTheWire(vdaf, draft))),
      );
      return { ...(await added.json()), vdaf };
    },
    async collect(taskId, { prefixes = [] } = {}) {
      const digits = Array.from(prefixes, (prefix) => Array.from<unknown>(prefix).map(Number).join(""));
      const collected = await site.ask(`/collector/tasks/${taskId}?prefixes=${digits}`);
      const { aggregate, ...counts } = await collected.json();
      return { ...counts, aggregate: Array.isArray(aggregate) ? aggregate.map(BigInt) : BigInt(aggregate) };
    },
    secretsOf: async (taskId) => (await site.ask(`/collector/tasks/${taskId}/secrets`)).json(),
    rotateAggregatorKeys: (options) =>
      call(() => site.servers.rotateAggregatorKeys(options?.graceful === true)),
    closeHour: (taskId, time = new Date()) => call(() => site.servers.closeHour(`${taskId}`, time)),
    setLeader({ hidesErrors, writeDelaySeconds, proxy, ...settings } = {}) {
      call(() => site.servers.setLeader(settings));
      site.network.fronts.set("leader", leaderFront({ ...settings, hidesErrors, writeDelaySeconds, proxy }));
    },
  };
}

/** Aggregators know a histogram's labels, and after dap-01 its boundaries, only by their number. */
function onTheWire(vdaf: object, draft: Draft | undefined): object {
  const { labels, buckets, ...rest } = { ...vdaf } as { labels?: unknown[]; buckets?: unknown[] };
  if (draft === "dap-01") return labels ? { ...rest, buckets: [...labels.slice(1).keys()] } : vdaf;
  const length = labels?.length ?? (buckets && buckets.length + 1);
  return length === undefined ? vdaf : { ...rest, length };
}
