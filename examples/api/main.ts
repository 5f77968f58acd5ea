import { randomUUID } from "node:crypto";
import { Task, err, ok } from "tworail";
import { runMain } from "tworail/node";
import { createApp } from "./app.ts";
import { log } from "./log.ts";
import { listen } from "./server.ts";
import { CardDeclined, type Purchase } from "./shop.ts";

/** A stand-in for a payment provider, slow enough to disconnect from by hand. */
const charge = Task.fn(function* charge({ card }: Purchase) {
  yield* Task.sleep(card === "slow" ? 60_000 : 200).onCancel(() => log("Charge cancelled"));
  if (card === "buggy") throw new TypeError("The provider's answer has no id");
  return card === "declined" ? err(new CardDeclined()) : ok(randomUUID());
});

const app = createApp({ stock: new Map([["TEA-250", 10]]), charge, chargeTimeoutMs: 5_000 });

runMain(
  Task.gen(function* () {
    console.log(`Listening on ${yield* listen(app, Number(process.env.PORT ?? 3000))}`);
    yield* Task.never();
  }),
);
