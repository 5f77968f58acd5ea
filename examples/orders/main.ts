import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type OkOf, Task, matchTag, ok } from "tworail";
import { runMain } from "tworail/node";
import { openDatabase, reasonOf, storeOrder } from "./database.ts";
import { type Line, openLines } from "./lines.ts";
import { FORMAT, parseOrder } from "./order.ts";
import { startPricingService } from "./pricing-service.ts";
import { priceOrder } from "./pricing.ts";
import { Report } from "./report.ts";

const USAGE = `Usage: npm start [-- FILE]\n${FORMAT}`;
const BUNDLED_FILE = fileURLToPath(new URL("orders.jsonl", import.meta.url));

const importOrders = Task.fn(function* (path: string) {
  // Each of these is released when this block ends, in reverse order, however it ends.
  const lines = yield* openLines(path);
  const report = new Report();
  yield* report.showProgress();
  const db = yield* openDatabase(process.env.DATABASE_URL);
  const service = yield* startPricingService();
  yield* Task.defer((exit) => report.summarize(exit.kind === "ok"));

  const price = (line: Line) =>
    Task.from(parseOrder(line))
      .andThen((order) => priceOrder(service, order, () => report.retries++))
      .result() // A bad line does not end the stream.
      .tap(() => report.checked++)
      .map((order) => ({ line: line.number, order }));

  const store = ({ line, order }: OkOf<ReturnType<typeof price>>) =>
    Task.from(order)
      .andThen((priced) => storeOrder(db, priced))
      .tap((outcome) => report.accept(outcome))
      .catchTag("Invalid", (invalid) => Task.ok().tap(() => report.reject(line, invalid)))
      .shield() // Ctrl-C cannot come between a commit and its count.
      .and(order.ok ? Task.yieldNow() : ok()); // PGlite never waits for I/O, so let signals and timers in.

  // Pricing goes on past a slow order. Storing keeps the file's order, so the first order with an id wins.
  return lines.traverse(price, { concurrency: 16, window: 1_000 }).forEach(store);
});

function main([file, ...rest]: string[]): Task<void, string> {
  if (file === "--help" || file === "-h") return Task.ok(USAGE).map(console.log);
  if (rest.length > 0) return Task.err(`Expected one file, got ${rest.length + 1} arguments.\n${USAGE}`);
  // npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
  const path = file === undefined ? BUNDLED_FILE : resolve(process.env.INIT_CWD ?? "", file);
  return importOrders(path).mapErr((error) =>
    matchTag(error, {
      Unreadable: ({ message }) => message,
      Thrown: ({ message }) => `Cannot start the pricing service: ${message}`,
      _: (failure) => `Database error: ${reasonOf(failure)}`,
    }),
  );
}

runMain(main(process.argv.slice(2)));
