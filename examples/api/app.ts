import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { TaggedError, Task, Validation, matchTag } from "tworail";
import { z } from "zod";
import { buy, type Shop } from "./shop.ts";

class NotJson extends TaggedError("NotJson") {}

const Purchase = z.object({ sku: z.string().min(1), quantity: z.int().min(1), card: z.string().min(1) });

export function createApp(shop: Shop) {
  const app = new Hono();

  app.post("/purchases", bodyLimit({ maxSize: 10_000 }), async (c) => {
    const { signal } = c.req.raw; // aborts when the client disconnects
    const exit = await Task.try(
      () => c.req.json<unknown>(),
      (cause) => new NotJson({ message: "Expected a JSON body with sku, quantity and card", cause }),
    )
      .andThen((body) => Validation.fromSchema(Purchase, body))
      .andThen((purchase) => buy(shop, purchase))
      .start({ signal }).exit;

    if (exit.kind === "ok") return c.json(exit.value, 201);
    if (exit.kind === "cancelled") return new Response(null, { status: 499 }); // for logs: the client is gone
    if (exit.kind === "thrown") throw exit.cause; // Hono logs a defect and answers 500.

    // A new kind of error does not compile until it has a status here. The JSON holds no stack and no cause.
    const status = matchTag(exit.error, {
      NotJson: () => 400 as const,
      CardDeclined: () => 402 as const,
      UnknownProduct: () => 404 as const,
      OutOfStock: () => 409 as const,
      Invalid: () => 422 as const,
      TimedOut: () => 504 as const,
    });
    return c.json(exit.error, status);
  });

  return app;
}
