import { run } from "../../../jobs.js";

export const GET = async ({ url }) => new Response(await run(url));
