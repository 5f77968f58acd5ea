import { Channel, type Emit, err, ok, some, Stream, Task, type Thrown } from "tworail";
import { describe, expect, expectTypeOf, it } from "vitest";

const numbers: Stream<number, "Offline"> = Stream.from([1]);
const words: Stream<string, "Busy"> = Stream.from(["a"]);
const coin = (): boolean => Math.random() < 0.5;

describe("the type Stream", () => {
  it("is covariant, and has no error by default", () => {
    expectTypeOf<Stream<1, "a">>().toExtend<Stream<number, string>>();
    expectTypeOf<Stream<number>>().not.toExtend<Stream<1>>();
    expectTypeOf<Stream<1, "a">>().not.toExtend<Stream<1>>();
    expectTypeOf<Stream<1>>().not.toExtend<Task<1>>();
  });

  it("keeps its methods on a union, and works in generic code", () => {
    expectTypeOf((coin() ? numbers : words).toArray()).toEqualTypeOf<
      Task<(number | string)[], "Offline" | "Busy">
    >();
    const pairs = <T, E>(stream: Stream<T, E>): Stream<T[], E> =>
      stream.filter(Boolean).take(4).batch({ size: 2 });
    const twice = <T>(items: T[]): Stream<T> => Stream.from(items).flatMap((item) => [item, item]);
    expectTypeOf(pairs(twice([1]))).toEqualTypeOf<Stream<number[]>>();
  });
});

describe("making a Stream", () => {
  it("reads the item type from any source", () => {
    expectTypeOf(Stream.from("ab")).toEqualTypeOf<Stream<string>>();
    expectTypeOf(Stream.from(new Map([[1, "a"]]))).toEqualTypeOf<Stream<[number, string]>>();
    expectTypeOf(Stream.from(new Channel<Date>(1))).toEqualTypeOf<Stream<Date>>();
    expectTypeOf(Stream.from(async ({ signal }) => [signal])).toEqualTypeOf<Stream<AbortSignal>>();
    expectTypeOf(
      Stream.from(async function* () {
        yield Math.random();
      }),
    ).toEqualTypeOf<Stream<number>>();
    expectTypeOf(Stream.from(numbers.take(0).toReadableStream())).toEqualTypeOf<Stream<number>>();
    expectTypeOf(Stream.from([ok(1)]).map(({ value }) => value)).toEqualTypeOf<Stream<number>>();
  });

  it("gives try a Thrown, or the error of onThrow", () => {
    expectTypeOf(Stream.try(() => [1])).toEqualTypeOf<Stream<number, Thrown>>();
    expectTypeOf(
      Stream.try(
        () => [1],
        () => "Bad",
      ),
    ).toEqualTypeOf<Stream<number, "Bad">>();
  });

  it("gathers the errors of a body, and types its this", () => {
    const stream = Stream.gen({ limit: 1 }, function* (emit: Emit<number>) {
      yield* emit(this.limit);
      yield* words.toArray();
      // @ts-expect-error -- the item is no number
      yield* emit("a");
      return coin() ? ok() : err("Late");
    });
    expectTypeOf(stream).toEqualTypeOf<Stream<number, "Busy" | "Late">>();
    const annotated: Stream<string> = Stream.gen(function* (emit) {
      expectTypeOf(emit).toEqualTypeOf<Emit<string>>();
      yield* emit("a");
    });
    expectTypeOf(annotated).toEqualTypeOf<Stream<string>>();
  });

  it("joins the types of merged streams", () => {
    expectTypeOf(Stream.merge([numbers, words])).toEqualTypeOf<Stream<number | string, "Offline" | "Busy">>();
  });

  it("refuses a Task, a Result, an Option and a promise as a source", () => {
    // @ts-expect-error -- a Task holds no items
    expect(() => Stream.from(Task.ok([1]))).toThrow(TypeError);
    // @ts-expect-error -- nor does a Result
    expect(() => Stream.from(ok([1]))).toThrow(TypeError);
    // @ts-expect-error -- nor an Option
    expect(() => Stream.from(some([1]))).toThrow(TypeError);
    // @ts-expect-error -- a promise has already started
    expect(() => Stream.from(Promise.resolve([1]))).toThrow(TypeError);
    // @ts-expect-error -- nor may a function give one
    Stream.try(() => Task.ok([1]));
    // @ts-expect-error -- nor that of flatMap
    numbers.flatMap(() => ok([1]));
    // @ts-expect-error -- nor that of flatMap
    numbers.flatMap(() => Task.ok([1]));
  });
});

describe("the methods", () => {
  it("carry the types along", () => {
    expectTypeOf(numbers.map(String)).toEqualTypeOf<Stream<string, "Offline">>();
    expectTypeOf(numbers.filter((n): n is 1 => n === 1)).toEqualTypeOf<Stream<1, "Offline">>();
    expectTypeOf(numbers.mapErr(() => "Down")).toEqualTypeOf<Stream<number, "Down">>();
    expectTypeOf(numbers.toReadableStream()).toEqualTypeOf<ReadableStream<number>>();
  });

  it("unite what the branches of a callback give", () => {
    const flat = numbers.flatMap((n) => (coin() ? words : [n]));
    const work = (n: number) => (coin() ? Task.ok(n) : coin() ? err("Odd") : Promise.resolve(ok(true)));
    expectTypeOf(flat).toEqualTypeOf<Stream<string | number, "Offline" | "Busy">>();
    expectTypeOf(numbers.traverse(work)).toEqualTypeOf<Stream<number | boolean, "Offline" | "Odd">>();
    expectTypeOf(numbers.forEach(work)).toEqualTypeOf<Task<void, "Offline" | "Odd">>();
    // @ts-expect-error -- a plain value needs map
    numbers.traverse((n) => n);
  });
});
