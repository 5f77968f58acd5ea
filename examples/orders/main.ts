import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Task, matchTag, ok } from "tworail";
import { runMain } from "tworail/node";
import { openDatabase, reasonOf, storeOrder } from "./database.ts";
import { inBatches, type Line, openLines } from "./lines.ts";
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

  const importBatch = Task.fn(function* (batch: Line[]) {
    // `result()` keeps a bad line from ending the batch.
    const price = (line: Line) =>
      Task.from(parseOrder(line))
        .andThen((order) => priceOrder(service, order, () => report.retries++))
        .result()
        .tap(() => report.checked++)
        .map((order) => ({ line: line.number, order }));

    // Priced concurrently, then stored in the file's order, so that the first order with an id always wins.
    for (const { line, order } of yield* Task.traverse(batch, price, { concurrency: 16 })) {
      yield* Task.from(order)
        .andThen((priced) => storeOrder(db, priced))
        .tap((outcome) => report.accept(outcome))
        .catchTag("Invalid", (invalid) => {
          report.reject(line, invalid);
          return ok();
        })
        .shield(); // Ctrl-C cannot come between a commit and its count.
      if (order.ok) yield* Task.yieldNow(); // PGlite never waits for I/O, so let signals and timers in.
    }
  });

  return Task.forEach(inBatches(lines, 500), importBatch);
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
