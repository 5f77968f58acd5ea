import { createReadStream, type ReadStream } from "node:fs";
import { appendFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { err, ok, Stream, Task } from "tworail";
import { afterAll, expect, it } from "vitest";
import { startChild } from "../../node/child.ts";
import { range } from "../support.ts";

const folder = await mkdtemp(join(tmpdir(), "stream-"));
const input = join(folder, "input.txt");
const numbers = range(5_000);
await writeFile(input, numbers.join("\n"));
afterAll(() => rm(folder, { recursive: true }));

const closed = (file: ReadStream) =>
  file.closed || new Promise((resolve) => file.on("close", () => resolve(true)));

it("copies a file line by line, in order and in batches", async () => {
  const output = join(folder, "output.txt");
  const copy = Stream.try(({ signal }) =>
    createInterface({ input: createReadStream(input, { highWaterMark: 999 }), signal }),
  )
    .traverse((line) => Task.try(async () => `${Number(line) * 2}\n`), { concurrency: 8 })
    .batch({ size: 700 })
    .forEach((lines) => Task.try(() => appendFile(output, lines.join(""))));
  expect(await copy.run()).toEqual(ok());
  expect(await readFile(output, "utf8")).toBe(numbers.map((n) => `${n * 2}\n`).join(""));
});

it.each<[string, (chunks: Stream<unknown>) => Promise<{ kind: string }>, string]>([
  ["take", (chunks) => chunks.take(1).toArray().start().exit, "ok"],
  ["a later Err", (chunks) => chunks.forEach(() => err("Full")).start().exit, "err"],
  ["a cancellation", (chunks) => chunks.forEach(Task.never).start().cancel(), "cancelled"],
])("closes a file that is mostly unread after %s", async (_, run, kind) => {
  let file: ReadStream | undefined;
  const exit = await run(
    Stream.from(({ signal }) => (file = createReadStream(input, { highWaterMark: 16, signal }))),
  );
  expect([exit.kind, file && (await closed(file))]).toEqual([kind, true]);
  expect(file?.bytesRead).toBeLessThan(100);
});

it("gives an Err for a file that is missing", async () => {
  const missing = Stream.try(
    () => createReadStream(join(folder, "missing")),
    (cause) => (cause as { code: string }).code,
  );
  expect(await missing.toArray().run()).toEqual(err("ENOENT"));
});

it("survives a missing file that is opened just as the run is cancelled", async () => {
  const controller = new AbortController();
  const files: ReadStream[] = [];
  const open = () => (
    controller.abort(),
    files.push(createReadStream(join(folder, "missing"))),
    files[0] ?? []
  );
  const exit = await Stream.try(open).toArray().start(controller).exit;
  expect([exit.kind, await Promise.all(files.map(async (file) => closed(file)))]).toEqual([
    "cancelled",
    [true],
  ]);
});

it("writes every row that was sent before a SIGTERM", async () => {
  const output = join(folder, "rows.txt");
  const { child, printed, ended } = startChild(process.execPath, ["test/stream/io/drain.js", output]);
  await printed("busy");
  child.kill("SIGTERM");
  const { code, stdout } = await ended;
  const sent = Number(/sent (\d+)/.exec(stdout)?.[1]);
  expect([code, sent >= 100]).toEqual([143, true]);
  expect(await readFile(output, "utf8")).toBe(`${range(sent).join("\n")}\n`);
});
