import { VeilkitError } from "veilkit/receipts";
import { HELP, parse, UsageError } from "./command.ts";
import { describeFailure, describeSuccess } from "./verdict.ts";
import { verify } from "./verify.ts";

const [NOT_VERIFIED, WRONG_USE] = [1, 2];

/** The commands that read receipts and statements. */
export async function run(words: string[]): Promise<void> {
  const json = words.includes("--json");
  const printJson = (value: object): void => console.log(JSON.stringify(value, withErrorsPlain, 2));

  try {
    const command = parse(words);
    if (command === "help") {
      console.log(HELP);
    } else {
      const outcome = await verify(command);
      if (json) printJson({ verified: true, ...outcome });
      else console.log(describeSuccess(outcome, command));
    }
  } catch (error) {
    if (!(error instanceof VeilkitError)) throw error;
    process.exitCode = error instanceof UsageError ? WRONG_USE : NOT_VERIFIED;
    if (json) printJson({ verified: false, error });
    else console.error(describeFailure(error));
  }
}

function withErrorsPlain(_: string, value: unknown): unknown {
  return value instanceof VeilkitError ? { code: value.code, message: value.message } : value;
}
