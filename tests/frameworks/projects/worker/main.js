import { run } from "./jobs.js";

export default { fetch: async (request) => new Response(await run(request.url)) };
