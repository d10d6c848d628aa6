// Divvi Up's names for a task's settings, as ours. The wasm then checks the values.
import { VeilkitError } from "../error.js";

type Members = Record<string, unknown>;

/** Other members are passed over: they are the aggregators' business, such as `dp_strategy`. */
export function translateTask(given: object): object {
  const task = present(given, "the task");
  return {
    draft: "dap-09",
    id: task.id,
    leader: task.leader,
    helper: task.helper,
    timePrecisionSeconds: task.timePrecisionSeconds ?? task.time_precision_seconds,
    // The API nests what the dashboard gives flat.
    vdaf: translateVdaf(present(task.vdaf ?? task, "vdaf")),
  };
}

function translateVdaf(vdaf: Members): object {
  const { type, bits, length, buckets } = vdaf;
  const chunkLength = vdaf.chunk_length ?? vdaf.chunkLength;
  switch (type) {
    case "count":
      return { type };
    case "sum":
      return { type, bits };
    case "sum_vec":
    case "sumVec":
      return { type: "sumVec", bits, length, chunkLength };
    case "count_vec":
      return { type: "sumVec", bits: 1, length, chunkLength };
    case "histogram":
      return { type, ...(buckets === undefined ? { length } : histogramOf(buckets, length)), chunkLength };
    default:
      throw new VeilkitError("invalidArgument", "type must be count, sum, sum_vec, count_vec or histogram");
  }
}

/** Divvi Up has labels and boundaries under one name. */
function histogramOf(buckets: unknown, length: unknown): object {
  if (!Array.isArray(buckets)) return { buckets };
  const areLabels = typeof buckets[0] === "string";
  const count = buckets.length + Number(!areLabels);
  if (length !== undefined && length !== count) {
    throw new VeilkitError("invalidArgument", `length must be ${count} for these buckets, or left out`);
  }
  return { [areLabels ? "labels" : "buckets"]: [...buckets] };
}

/** The API writes `null` for a member that is not there. */
function present(object: unknown, name: string): Members {
  if (typeof object !== "object" || !object)
    throw new VeilkitError("invalidArgument", `${name} must be an object`);
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null));
}
