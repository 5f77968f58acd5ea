import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { priceOrder } from "../../examples/orders/pricing.ts";

const ORDER = { id: "A-1", customerId: "C-1", placedOn: "2026-03-02", items: [{ sku: "TEA", quantity: 2 }] };

async function serve(listener?: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

describe("pricing an order", () => {
  it("retries after an error, a dropped connection and an answer that stalls half way", async () => {
    const troubles = [
      (response: ServerResponse) => response.writeHead(503).end(),
      (response: ServerResponse) => response.destroy(),
      (response: ServerResponse) => response.write("["),
    ];
    const { url } = await serve((_, response) => {
      if (troubles.shift()?.(response) === undefined) response.end("[450]");
    });
    const onRetry = vi.fn();
    const priced = await priceOrder(url, ORDER, onRetry).run();
    expect(priced.unwrap().items).toEqual([{ sku: "TEA", quantity: 2, unitCents: 450 }]);
    expect(onRetry.mock.calls.length).toBeGreaterThanOrEqual(3);
  });

  it("rejects the order when the service stays down", async () => {
    const { url } = await serve((_, response) => response.writeHead(503).end());
    const { issues } = (await priceOrder(url, ORDER, vi.fn()).run()).unwrapErr();
    expect(issues).toEqual([
      { path: [], error: expect.stringContaining("service failed 9 times") as string },
    ]);
  });

  it("closes its request when it is cancelled", async () => {
    const { server, url } = await serve();
    const running = priceOrder(url, ORDER, vi.fn()).start();
    const [, response] = (await once(server, "request")) as [unknown, ServerResponse];
    const [exit] = await Promise.all([running.cancel(), once(response, "close")]);
    expect(exit.kind).toBe("cancelled");
  });
});
