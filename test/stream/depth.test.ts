import { ok, Stream, Task } from "tworail";
import { expect, it } from "vitest";
import { range } from "./support.ts";

const DEPTH = 10_000;

it.each<[string, (inner: Stream<number>) => Stream<number>]>([
  ["map", (inner) => inner.map((n) => n)],
  ["merge", (inner) => Stream.merge([inner])],
  ["flatMap", (inner) => Stream.from([0]).flatMap(() => inner)],
])("ten thousand levels of %s use constant stack, also when cancelled", async (_, wrap) => {
  const deep = range(DEPTH).reduce(wrap, Stream.from([1, 2]));
  expect(await deep.toArray().run()).toEqual(ok([1, 2]));
  expect((await deep.forEach(Task.never).start().cancel()).kind).toBe("cancelled");
});
