import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const { exports } = JSON.parse(await readFile("package.json", "utf8"));

/** As package.json lists them. Each has its source at `js/NAME.ts`. */
export const ENTRY_POINTS: string[] = Object.keys(exports).flatMap(
  (path) => path.match(/(?<=^\.\/)[\w/]+$/) ?? [],
);

/** Writes a file at `path` below `folder`. */
export async function write(folder: string, path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(join(folder, path)), { recursive: true });
  await writeFile(join(folder, path), content);
}
