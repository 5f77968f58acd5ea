import { Hono, type HonoRequest } from "hono";
import { bodyLimit } from "hono/body-limit";
import { requestId } from "hono/request-id";
import { TaggedError, Task, Validation, matchTag, ok } from "tworail";
import { z } from "zod";
import { currentRequestId, log } from "./log.ts";
import { buy, type Shop } from "./shop.ts";

class NotJson extends TaggedError("NotJson") {}

const Purchase = z.object({ sku: z.string().min(1), quantity: z.int().min(1), card: z.string().min(1) });

// A named generator gives its name to its line in a defect's stack.
const postPurchase = Task.fn(function* postPurchase(shop: Shop, request: HonoRequest) {
  const body = yield* Task.try(
    () => request.json<unknown>(),
    (cause) => new NotJson({ message: "Expected a JSON body with sku, quantity and card", cause }),
  );
  const purchase = yield* Validation.fromSchema(Purchase, body);
  return ok(yield* buy(shop, purchase));
});

export function createApp(shop: Shop) {
  const app = new Hono().use(requestId());

  app.post("/purchases", bodyLimit({ maxSize: 10_000 }), async (c) => {
    const { signal } = c.req.raw; // aborts when the client disconnects
    const exit = await postPurchase(shop, c.req)
      .finally((ending) => {
        if (ending.kind === "thrown") log(ending.cause);
      })
      .provide(currentRequestId, c.get("requestId"))
      .start({ signal }).exit;

    if (exit.kind === "ok") return c.json(exit.value, 201);
    if (exit.kind === "cancelled") return new Response(null, { status: 499 }); // for logs: the client is gone
    if (exit.kind === "thrown") return c.text("Internal Server Error", 500);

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
