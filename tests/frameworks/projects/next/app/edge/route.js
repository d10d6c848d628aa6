import { run } from "../../jobs.js";

export const runtime = "edge";
export const GET = async (request) => new Response(await run(request.url));
