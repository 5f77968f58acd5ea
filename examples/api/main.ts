import { randomUUID } from "node:crypto";
import { Task, err, ok } from "tworail";
import { runMain } from "tworail/node";
import { createApp } from "./app.ts";
import { listen } from "./server.ts";
import { CardDeclined } from "./shop.ts";

const app = createApp({
  stock: new Map([["TEA-250", 10]]),
  // A stand-in for a payment provider, slow enough to disconnect from by hand.
  charge: ({ card }) =>
    Task.sleep(card === "slow" ? 60_000 : 200)
      .andThen(() => (card === "declined" ? err(new CardDeclined()) : ok(randomUUID())))
      .onCancel(() => console.log("Charge cancelled")),
  chargeTimeoutMs: 5_000,
});

runMain(
  Task.gen(function* () {
    console.log(`Listening on ${yield* listen(app, Number(process.env.PORT ?? 3000))}`);
    yield* Task.never();
  }),
);
