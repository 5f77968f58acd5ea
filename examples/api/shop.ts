import { TaggedError, Task, err, ok, requireNotNull } from "tworail";

class UnknownProduct extends TaggedError("UnknownProduct")<{ sku: string }> {}
class OutOfStock extends TaggedError("OutOfStock")<{ sku: string; available: number }> {}
export class CardDeclined extends TaggedError("CardDeclined") {}

export interface Purchase {
  sku: string;
  quantity: number;
  card: string;
}

export interface Shop {
  stock: Map<string, number>;
  /** Gives the payment's id. */
  charge: (purchase: Purchase) => Task<string, CardDeclined>;
  chargeTimeoutMs: number;
}

/** Holds the stock while the card is charged, and puts it back unless that succeeds. */
export const buy = Task.fn(function* buy({ stock, charge, chargeTimeoutMs }: Shop, purchase: Purchase) {
  const { sku, quantity } = purchase;
  const available = yield* requireNotNull(stock.get(sku), () => new UnknownProduct({ sku }));
  if (available < quantity) return err(new OutOfStock({ sku, available }));

  const adjust = (change: number) => Task.from(() => ok(stock.set(sku, (stock.get(sku) ?? 0) + change)));
  yield* Task.use(adjust(-quantity), (_, exit) => (exit.kind === "ok" ? undefined : adjust(quantity)));
  const paymentId = yield* charge(purchase).timeout(chargeTimeoutMs);
  return ok({ sku, quantity, paymentId });
});
