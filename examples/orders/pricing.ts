import { TaggedError, Task, Validation, err, ok, requireNotNull } from "tworail";
import { type Order, rejection } from "./order.ts";

export interface PricedOrder extends Order {
  items: { sku: string; quantity: number; unitCents: number }[];
}

class Unavailable extends TaggedError("Unavailable") {}

const unavailable = (cause: unknown) => new Unavailable({ message: String(cause), cause });

const requestPrices = Task.fn(function* (service: string, order: Order, attempt: number) {
  const body = JSON.stringify({ orderId: order.id, attempt, skus: order.items.map((item) => item.sku) });
  // One signal for two steps: a timeout or Ctrl-C aborts the request and the reading of its answer.
  const signal = yield* Task.signal();
  const response = yield* Task.try(() => fetch(service, { method: "POST", body, signal }), unavailable);
  const answer = yield* Task.try(() => response.text(), unavailable);
  if (!response.ok) return err(unavailable(`HTTP ${response.status}`));
  return ok(JSON.parse(answer) as (number | null)[]);
});

/** Adds each item's price to an order, or says why it cannot. */
export const priceOrder = Task.fn(function* (service: string, order: Order, onRetry: () => void) {
  let attempt = 0;
  const prices = yield* Task.from(() => {
    if (++attempt > 1) onRetry();
    return requestPrices(service, order, attempt);
  })
    .timeout(1_000)
    .retry({ times: 8, delay: 25, factor: 2 })
    .mapErr((error) => rejection([], `the pricing service failed ${attempt} times (${error.message})`));

  const items = Validation.traverse(order.items, (item, index) => {
    const unsold = rejection(["sku"], `expected a product on sale, got the discontinued "${item.sku}"`);
    return requireNotNull(prices[index], unsold).map((unitCents) => ({ ...item, unitCents }));
  });
  return Validation.all({ items }).map((priced): PricedOrder => ({ ...order, ...priced }));
});
