// A slow link in front of a server on loopback, the same for every browser.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Server } from "../../cli/sandbox/serve.ts";

const BYTES_PER_MILLISECOND = 10_000_000 / 8 / 1000;
const ROUND_TRIP_MILLISECONDS = 50;
const PACKET_BYTES = 1460;

/** Connections share the link, and cost nothing to open, as streams of HTTP/2 do. */
export async function slowLinkTo(url: string): Promise<Server> {
  const [up, down, sockets] = [direction(), direction(), new Set<Socket>()];
  const link = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: "127.0.0.1", port: Number(new URL(url).port), noDelay: true });
    sockets.add(near).add(far);
    up(near, far);
    down(far, near);
  }).listen(0, "127.0.0.1");
  await once(link, "listening");
  return {
    url: `http://127.0.0.1:${(link.address() as AddressInfo).port}`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(link.close(), "close");
    },
  };
}

/** Packets leave one after another at the link's rate, and arrive half a round trip later. */
function direction(): (from: Socket, to: Socket) => void {
  let freeAt = 0;
  let arrivals = Promise.resolve();
  function carry(size: number, arrive: () => void): void {
    freeAt = Math.max(freeAt, performance.now()) + size / BYTES_PER_MILLISECOND;
    const due = freeAt + ROUND_TRIP_MILLISECONDS / 2;
    arrivals = arrivals.then(async () => {
      if (due > performance.now()) await sleep(due - performance.now());
      arrive();
    });
  }
  return (from, to) => {
    from.on("data", (data: Buffer) => {
      for (let at = 0; at < data.length; at += PACKET_BYTES) {
        const packet = data.subarray(at, at + PACKET_BYTES);
        carry(packet.length, () => to.write(packet));
      }
    });
    from.on("close", () => carry(0, () => to.end()));
    // A page that is closed resets its connections.
    from.on("error", () => to.destroy());
  };
}
