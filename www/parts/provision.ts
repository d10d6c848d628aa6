import { type Draft, decodeTaskConfig, type TaskConfig } from "veilkit/dap";
import { byId, code, facts, onSubmit, reporter } from "../dom.ts";
import { advertise, optIn } from "../snippets/provision.ts";
import { QUESTIONS } from "./measure/questions.ts";

const DAY_SECONDS = 24 * 3600;

const field = (name: string): HTMLInputElement => byId(`provision-${name}`);
const draft = (): Draft => field("draft").value as Draft;

export function startProvision(): void {
  const [build, judge] = [reporter("provision-built"), reporter("provision-verdict")];
  onSubmit("provision-author", () =>
    build(async () => {
      field("header").value = await advertise(config());
      judge(verdict);
      return "The header is in the client's box. Its hash is the task's ID.";
    }),
  );
  onSubmit("provision-client", () => judge(verdict));
  byId("provision-client").addEventListener("input", () => judge(verdict));
  byId<HTMLFormElement>("provision-author").requestSubmit();
}

function config(): TaskConfig {
  const now = Date.now();
  return {
    draft: draft(),
    info: field("info").value,
    leader: field("leader").value,
    helper: field("helper").value,
    vdaf: QUESTIONS[field("vdaf").value]?.vdaf(draft()) ?? { type: "count" },
    timePrecisionSeconds: 3600,
    minBatchSize: field("batch").valueAsNumber,
    batchMode: { type: "timeInterval" },
    start: draft() === "dap-18" ? new Date(now) : undefined,
    expiration: new Date(now + field("days").valueAsNumber * DAY_SECONDS * 1000),
  };
}

async function verdict(): Promise<string> {
  const header = field("header")
    .value.replace(/^\s*dap-taskprov:/i, "")
    .trim();
  const shown = byId("provision-decoded");
  shown.replaceChildren();
  const task = await decodeTaskConfig(header, { draft: draft() });
  shown.append(
    facts({
      Purpose: new TextDecoder().decode(task.info),
      Leader: task.leader,
      Helper: task.helper,
      VDAF: code(JSON.stringify(task.vdaf, (_, value) => (typeof value === "bigint" ? `${value}` : value))),
      "Least batch": `${task.minBatchSize}`,
      Expires: task.expiration?.toUTCString(),
    }),
  );
  const policy = {
    aggregators: field("trusted").value.split(/\s+/).filter(Boolean),
    minBatchSize: field("least").valueAsNumber,
    maxLifetimeSeconds: field("longest").valueAsNumber * DAY_SECONDS,
  };
  return `The client opts in to the task ${await optIn(header, { draft: draft(), policy })}.`;
}
