// What `import "veilkit"` gives: the list of entry points, as an error and as a hover comment.
import { ENTRY_POINTS, write } from "./layout.ts";

const PURPOSES: Record<string, string> = {
  dap: "createTask: send measurements that no single server can read",
  telemetry: "createTelemetry: report on a schedule that does not show what happened",
  tokens: "createTokenClient: answer Privacy Pass challenges",
  "tokens/type2": "createTokenClient: the same for type 2 alone, in half the bytes",
  receipts: "verifyStatement: verify a ledger's receipts",
  ohttp: "createObliviousFetch: hide the user's address behind a relay",
  extension: "keepFlushing, answerNavigations: the same in a browser extension",
  node: "fileStore: keep reports and tokens on disk",
  sandbox: "createSandbox: every server, for trials and tests",
};

export async function writeSignpost(exportedNames: Map<string, string[]>, staging: string): Promise<void> {
  const lines = ["Import from one of veilkit's entry points, so that your app loads only what it uses:"];
  for (const name of ENTRY_POINTS) {
    if (!PURPOSES[name]) throw new Error(`veilkit/${name} needs a line in ${import.meta.filename}`);
    lines.push(`- veilkit/${name} (${PURPOSES[name]})`);
  }
  const failure = `throw new Error(${JSON.stringify(lines.join("\n"))});\n`;
  // Without these names, `import { createTask } from "veilkit"` would fail before the message.
  const names = [...new Set([...exportedNames.values()].flat())].join(", ");
  await write(staging, "index.js", `${failure}export let ${names};\n`);
  await write(staging, "cjs/index.cjs", failure);

  const comment = ["/**", ...lines.map((line) => ` * ${line}`), " * @packageDocumentation", " */"];
  for (const path of ["index.d.ts", "cjs/index.d.cts"]) {
    await write(staging, path, `${comment.join("\n")}\nexport {};\n`);
  }
}
