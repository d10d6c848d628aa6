/** Gives the options that send a request's body, as often as it is called. */
export type Body = () => { body: BodyInit; duplex?: "half" };

/** Uses up the body of `request`, if it has one. `given` is that body as the caller passed it. */
export async function repeatableBody(
  request: Request,
  given: BodyInit | null | undefined,
): Promise<Body | undefined> {
  // Firefox has no `body`, so there only the method and the length tell.
  if (request.body === null || request.method === "GET" || request.method === "HEAD") return undefined;
  // These cannot change, and a file need not be read into memory.
  if (typeof given === "string" || typeof (given as Blob | undefined)?.stream === "function") {
    return () => ({ body: given as string | Blob });
  }
  if (request.body && isStreamed(request)) {
    let spare = request.body;
    return () => {
      const [body, rest] = spare.tee();
      spare = rest;
      return { body, duplex: "half" };
    };
  }
  const body = await request.arrayBuffer();
  return request.body || body.byteLength > 0 ? () => ({ body }) : undefined;
}

/** Such a body may end only after the answer has begun. The one sign of it is that "no-cors" refuses it. */
function isStreamed(request: Request): boolean {
  try {
    const probe = { method: "POST", mode: "no-cors", cache: "default", redirect: "follow" } as const;
    new (request.constructor as typeof Request)(request.clone(), probe);
    return false;
  } catch {
    return true;
  }
}
