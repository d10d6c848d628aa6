import type { Draft } from "veilkit/dap";
import { byId, code, onSubmit, reporter } from "../../dom.ts";
import { chartRows } from "./chart.ts";
import { QUESTIONS, type Question } from "./questions.ts";
import { Survey } from "./survey.ts";

const USERS = 1000;
const AT_ONCE = 4;

export function startMeasure(): void {
  const [draft, vdaf] = [byId<HTMLSelectElement>("measure-draft"), byId<HTMLSelectElement>("measure-vdaf")];
  const [value, progress] = [byId("measure-value"), byId<HTMLProgressElement>("measure-progress")];
  const run = reporter("measure-status");
  let survey: Survey | undefined;
  /** Grows with each choice, which ends a simulation. */
  let choices = 0;

  function choose(): void {
    for (const option of vdaf.options) option.disabled = !QUESTIONS[option.value]?.vdaf(draft.value as Draft);
    if (vdaf.selectedOptions[0]?.disabled) vdaf.selectedIndex = 0;
    const [chosen, question] = [draft.value as Draft, QUESTIONS[vdaf.value] as Question];
    byId("measure-prompt").textContent = question.prompt;
    value.value = question.example;
    choices += 1;
    run(async () => {
      survey = undefined;
      survey = await Survey.open(chosen, question);
      await survey.answer(numbersIn(question.example));
      return show(survey);
    });
  }

  function runOnSurvey(work: (survey: Survey) => Promise<unknown>): void {
    run(async () => {
      if (!survey) throw new Error("there is no task: choose a draft and a VDAF again");
      await work(survey);
      return show(survey);
    });
  }

  async function simulate(survey: Survey, choice: number): Promise<void> {
    Object.assign(progress, { max: USERS, value: 0, hidden: false });
    try {
      while (progress.value < USERS && choice === choices) {
        await Promise.all(Array.from({ length: AT_ONCE }, () => survey.answer(survey.question.draw())));
        progress.value += AT_ONCE;
      }
    } finally {
      progress.hidden = true;
    }
  }

  vdaf.append(...Object.keys(QUESTIONS).map((name) => new Option(name)));
  for (const select of [draft, vdaf]) select.addEventListener("change", choose);
  onSubmit("measure-form", () => {
    const answer = numbersIn(value.value);
    runOnSurvey((survey) => survey.answer(answer));
  });
  byId("measure-simulate").addEventListener("click", () => {
    const choice = choices;
    runOnSurvey((survey) => simulate(survey, choice));
  });
  choose();
}

function numbersIn(text: string): number[] {
  return text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
}

async function show(survey: Survey): Promise<string> {
  const { counted, totals } = await survey.collect();
  const shares = await survey.latestShares();
  for (const role of ["leader", "helper"] as const) {
    const share = shares?.[role] ?? "";
    byId(`measure-${role}`).replaceChildren(code(share, 64), ` (${share.length / 2} bytes)`);
  }
  byId("measure-chart").replaceChildren(...chartRows(survey.question.labels, totals, survey.truth));
  return `Reports counted: ${counted.toLocaleString("en")}`;
}
