import { call } from "../error.js";
import type { DapSandbox } from "./dap-types.js";
import type { Site } from "./site.js";

export function dapSandbox(site: Site): DapSandbox {
  return {
    async addTask(vdaf, { draft } = {}) {
      const added = await site.ask(
        `/collector/tasks?${new URLSearchParams(draft && { draft })}`,
        toJson(vdaf),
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
    rotateAggregatorKeys: () => call(() => site.servers.rotateAggregatorKeys()),
  };
}

/** JSON in which a bigint is a number with all its digits. */
function toJson(value: unknown): string {
  const marked = JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));
  return marked?.replace(/"(\d+)n"/g, "$1") ?? "";
}
