import { VeilkitError } from "veilkit/receipts";
import { HELP, parse, UsageError } from "./command.ts";
import { describeInspection, inspectFile } from "./inspect.ts";
import { printableJson } from "./terminal.ts";
import { unchecked } from "./unchecked.ts";
import { describeFailure, describeSuccess } from "./verdict.ts";
import { verify } from "./verify.ts";

const [NOT_VERIFIED, WRONG_USE] = [1, 2];

/** The commands that read receipts and statements. */
export async function run(words: string[]): Promise<void> {
  const json = words.includes("--json");
  const printJson = (value: object): void => console.log(printableJson(JSON.stringify(value, asPlain, 2)));

  try {
    const command = parse(words);
    if (command.verb === "help") {
      console.log(HELP);
    } else if (command.verb === "inspect") {
      const inspection = await inspectFile(command.file);
      if (json) printJson(inspection);
      else console.log(describeInspection(inspection, command.file));
    } else {
      const outcome = await verify(command);
      if (json) printJson({ verified: true, ...outcome, notChecked: unchecked(outcome, command) });
      else console.log(describeSuccess(outcome, command));
    }
  } catch (error) {
    if (!(error instanceof VeilkitError)) throw error;
    process.exitCode = error instanceof UsageError ? WRONG_USE : NOT_VERIFIED;
    if (json) printJson({ verified: false, error });
    else console.error(describeFailure(error, words[0] === "inspect"));
  }
}

function asPlain(_: string, value: unknown): unknown {
  if (typeof value === "bigint") return `${value}`;
  return value instanceof VeilkitError ? { code: value.code, message: value.message } : value;
}
