// Joins the compiler's declarations into one file for each entry point.
import { join } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { ENTRY_POINTS, write } from "./layout.ts";

export async function writeTypes(declarations: string, staging: string): Promise<void> {
  for (const name of ENTRY_POINTS) {
    const joined = await rollup({ input: join(declarations, `${name}.d.ts`), plugins: [dts()] });
    const [{ code }] = (await joined.generate({ format: "es" })).output;
    await write(staging, `${name}.d.ts`, code);
    // TypeScript lets a CommonJS file import only types that say they are CommonJS.
    await write(staging, `cjs/${name}.d.cts`, code);
  }
}
