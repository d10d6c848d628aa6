import { VeilkitError } from "veilkit/dap";
import { receipt } from "./jobs/receipt.ts";
import { report } from "./jobs/report.ts";
import { taskprov } from "./jobs/taskprov.ts";
import { token } from "./jobs/token.ts";
import { sandboxUrl } from "./sandbox.ts";

/** Takes its form's values, and gives the lines to show. */
type Job = (form: FormData) => Promise<string[]>;

const JOBS: Record<string, Job> = { report, taskprov, token, receipt };

async function run(job: Job, form: HTMLFormElement, output: HTMLOutputElement): Promise<void> {
  if (output.dataset.state === "running") return;
  output.dataset.state = "running";
  try {
    output.value = (await job(new FormData(form))).join("\n");
    output.dataset.state = "done";
  } catch (error) {
    output.value = error instanceof VeilkitError ? `${error.code}: ${error.message}` : `${error}`;
    output.dataset.state = "failed";
  }
}

document.getElementById("sandbox")?.append(sandboxUrl);

for (const form of document.querySelectorAll("form")) {
  const [job, output] = [JOBS[form.id], form.querySelector("output")];
  if (!job || !output) throw new Error(`the form ${form.id} has no job or no output`);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void run(job, form, output);
  });
  form.requestSubmit();
}
