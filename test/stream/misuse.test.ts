import { inspect } from "node:util";
import { type Emit, ok, some, Stream, Task } from "tworail";
import { describe, expect, it } from "vitest";
import { counting } from "./support.ts";

const numbers = Stream.from([1]);
const wrong = (value: unknown) => value as never;
const SOURCE = "expected an iterable, an async iterable, a Channel or a function that gives one, got";
const USE_GEN = "To get the items from a Task or a Result, yield* it in Stream.gen.";

describe("building a Stream", () => {
  it.each<[() => unknown, string]>([
    [() => Stream.from(wrong(Task.ok([1]))), `Stream.from: ${SOURCE} Task. ${USE_GEN}`],
    [() => Stream.from(wrong(ok([1]))), `Stream.from: ${SOURCE} Ok([1]).`],
    [() => Stream.from(wrong(some(1))), `Stream.from: ${SOURCE} Some(1).`],
    [() => Stream.from(wrong(numbers)), `Stream.from: ${SOURCE} Stream.`],
    [
      () => Stream.from(wrong(Promise.resolve([]))),
      `${SOURCE} a promise. Pass the function that makes the promise.`,
    ],
    [() => Stream.try(wrong([1])), "Stream.try: expected a function, got [1]."],
    [() => Stream.try(() => [1], wrong("Bad")), 'Stream.try: expected a function, got "Bad".'],
    [
      () => Stream.gen(wrong(async function* () {})),
      "Stream.gen: expected function* () { … }, got an async body.",
    ],
    [
      () => Stream.merge(wrong(numbers)),
      "Stream.merge: expected an iterable of Streams, got Stream. Write [a, b].",
    ],
    [
      () => Stream.merge([numbers, wrong([1])]),
      "expected a Stream at index 1, got [1]. Wrap it in Stream.from(…).",
    ],
    [() => numbers.map(wrong(1)), "Stream.map: expected a function"],
    [() => numbers.filter(wrong(1)), "Stream.filter: expected a function"],
    [() => numbers.mapErr(wrong(1)), "Stream.mapErr: expected a function"],
    [() => numbers.flatMap(wrong(1)), "Stream.flatMap: expected a function"],
    [() => numbers.forEach(wrong(1)), "Stream.forEach: expected a function"],
    [
      () => numbers.traverse(ok, wrong(4)),
      "Stream.traverse: expected options such as { concurrency: 4 }, got 4.",
    ],
    [() => numbers.traverse(ok, { ordered: wrong("no") }), 'expected ordered to be true or false, got "no".'],
    [() => numbers.batch(wrong(100)), "Stream.batch: expected options such as { size: 100 }, got 100."],
    [() => numbers.batch(wrong({ ms: 5 })), "Stream.batch: expected size to be an integer of at least 1"],
  ])("throws a TypeError: %s", (build, message) => {
    expect(build).toThrow(TypeError);
    expect(build).toThrow(message);
  });

  it.each<[() => unknown, string]>([
    [() => numbers.take(-1), "Stream.take: expected count to be an integer of at least 0"],
    [() => numbers.traverse(ok, { window: 0 }), "Stream.traverse: expected window to be an integer"],
    [
      () => numbers.forEach(ok, { concurrency: 1.5 }),
      "Stream.forEach: expected concurrency to be an integer",
    ],
    [() => numbers.batch({ size: 1, ms: NaN }), "Stream.batch: expected ms to be a number of milliseconds"],
  ])("throws a RangeError: %s", (build, message) => {
    expect(build).toThrow(RangeError);
    expect(build).toThrow(message);
  });
});

describe("running a Stream", () => {
  it.each<[Stream<unknown, unknown>, string]>([
    [
      Stream.from(() => wrong(ok([1]))),
      `Stream.from: ${SOURCE} a function that gave Ok([1]). ${USE_GEN}\n  in () =>`,
    ],
    [Stream.try(async () => wrong(undefined)), `Stream.try: ${SOURCE} a function that gave undefined.`],
    [
      numbers.flatMap(() => wrong(Task.ok([1]))),
      "Stream.flatMap: expected an iterable or a Stream, got Task. For a Task",
    ],
    [numbers.filter(wrong(async () => true)), "Stream.filter: expected a synchronous function"],
    [numbers.traverse(() => wrong(5)), "Stream.traverse at index 0: expected a Task or a Result, got 5."],
    [
      Stream.gen(function* (emit) {
        yield wrong(emit);
      }),
      "Stream.gen: expected a Task or a Result after yield*",
    ],
  ])("makes misuse a defect (%#)", async (stream, message) => {
    await expect(stream.toArray().run()).rejects.toThrow(message);
  });

  it("refuses an iterator that an earlier run used up, also in try and flatMap", async () => {
    const spent = counting();
    const streams = {
      from: Stream.from(spent),
      try: Stream.try(() => spent),
      flatMap: numbers.flatMap(() => spent),
    };
    await streams.from.take(1).toArray().run();
    for (const [name, stream] of Object.entries(streams))
      await expect(stream.toArray().run()).rejects.toThrow(
        `Stream.${name}: expected items that can be read again`,
      );
  });

  it("refuses an emit after its body has ended", async () => {
    const kept: Emit<number>[] = [];
    await Stream.gen(function* (emit: Emit<number>) {
      kept.push(emit);
    })
      .toArray()
      .run();
    await expect(kept[0]?.(5).run()).rejects.toThrow(
      "emit: expected an item while the body of its Stream.gen runs, got 5. That body has ended",
    );
  });
});

it("shows a Stream as work that has not started, and never its items", () => {
  const text = "Stream (not started: end it with .forEach() or .toArray(), and run that)";
  expect([inspect(numbers), JSON.stringify(numbers)]).toEqual([text, `"${text}"`]);
});
