// A stand-in for someone else's service. It makes up a price for any SKU, except those that begin with OLD-.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { Task } from "tworail";

/** A number from 0 to 99 that depends on the seed alone. */
const roll = (seed: string) => createHash("sha256").update(seed).digest().readUInt32BE() % 100;

const priceOf = (sku: string) => (sku.startsWith("OLD-") ? null : 349 + 50 * roll(sku));

const answer = Task.fn(function* (request: IncomingMessage, response: ServerResponse) {
  const body = yield* Task.try(() => json(request));
  const { orderId, attempt, skus } = body as { orderId: string; attempt: number; skus: string[] };
  // Only an order's first three attempts are unlucky, which leaves the rest for a slow machine.
  const luck = attempt > 3 ? 99 : roll(`${orderId} ${attempt}`);
  yield* luck < 2 ? Task.never() : Task.sleep(5 + (luck % 20));
  if (luck < 10) response.writeHead(503).end();
  else response.end(JSON.stringify(skus.map(priceOf)));
});

const listen = Task.try(async () => {
  const server = createServer((request, response) => {
    const running = answer(request, response)
      .tapErr(() => response.writeHead(400).end())
      .start();
    response.on("close", () => void running.cancel());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
});

/** Gives the service's address. It stops when the caller's block ends. */
export const startPricingService = () =>
  Task.use(listen, (server) => {
    server.close().closeAllConnections();
    return once(server, "close");
  }).map((server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
