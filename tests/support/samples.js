import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./runtimes.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

/** The code blocks of a language, each with a name that tells its page and line. */
export const samples = (language, pages = PAGES) =>
  pages.flatMap((page) => {
    const text = readFileSync(join(ROOT, page), "utf8");
    return [...text.matchAll(RegExp(`^\`\`\`(?:${language})\n(.*?)^\`\`\``, "gms"))].map((block) => ({
      name: `${page.replace(/\W/g, "-")}-${text.slice(0, block.index).split("\n").length}`,
      code: block[1],
    }));
  });
