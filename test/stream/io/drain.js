// Sends rows until a signal comes, to a writer that appends them to the file named first. It prints how many it sent.
import { appendFile } from "node:fs/promises";
import { Channel, Stream, Task } from "tworail";
import { runMain } from "tworail/node";

const rows = new Channel(50);
const write = (batch) => Task.sleep(2).and(Task.try(() => appendFile(process.argv[2], batch.join(""))));

runMain(
  Task.gen(function* () {
    let sent = 0;
    yield* Task.defer(() => console.log(`sent ${sent}`));
    const writer = Stream.from(rows).batch({ size: 7, ms: 60_000 }).forEach(write);
    yield* writer.fork({ stop: () => rows.close(), grace: 60_000 });
    for (;;) {
      // Shielded with its count, so that the two agree wherever the signal lands.
      yield* rows
        .send(`${sent}\n`)
        .map(() => sent++)
        .shield();
      if (sent === 100) console.log("busy");
    }
  }),
);
