import { run } from "../../jobs.js";

export const GET = async (request) => new Response(await run(request.url));
