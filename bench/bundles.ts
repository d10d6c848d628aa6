import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "esbuild";

export const BUNDLES = "target/bench";

/** The scripts in bench/peers, and what each holds. */
export const PEERS = {
  divviup: "@divviup/dap",
  privacypass: "privacypass-ts by its name, which has types 1 and 2",
  "privacypass-type2": "privacypass-ts's inner files for type 2",
};

/** Bundles and minifies the jobs and each peer, for a page. */
export async function bundle(): Promise<void> {
  const common: BuildOptions = {
    bundle: true,
    format: "esm",
    minify: true,
    outdir: BUNDLES,
    absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  };
  const jobs = { jobs: "bench/jobs/index.ts" };
  await Promise.all([
    // Our package.json denies side effects, and noble-backend.ts is one.
    build({ ...common, entryPoints: jobs, external: ["veilkit/*"], ignoreAnnotations: true }),
    build({ ...common, entryPoints: Object.keys(PEERS).map((name) => `bench/peers/${name}.ts`) }),
  ]);
}
