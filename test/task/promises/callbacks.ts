import { ok, Task } from "tworail";
import { crash, delay, mark, note, record, thrower } from "../support.ts";

const failed = Task.err("bad");
const iterable = (next: () => unknown) => ({
  [Symbol.iterator]: () => ({ next: () => (next(), { value: 1 }) }),
});

/** Every kind of callback that is not a cleanup, as a Task that calls `f` from it once. */
export const callbacks: [string, (f: () => unknown) => Task<unknown, unknown>][] = [
  ["map", (f) => Task.ok().map(f)],
  ["mapErr", (f) => failed.mapErr(f)],
  ["andThen", (f) => Task.ok().andThen(() => ok(f()))],
  ["async andThen", (f) => Task.ok().andThen(async () => ok(f()))],
  ["orElse", (f) => failed.orElse(() => ok(f()))],
  ["catchTag", (f) => failed.catchTag("bad", () => ok(f()))],
  ["check", (f) => Task.ok().check(() => ok(f()))],
  ["the test of filter", (f) => Task.ok().filter(() => (f(), false), note("error made"))],
  ["the error of filter", (f) => Task.ok().filter(() => false, f)],
  ["tap", (f) => Task.ok().tap(f)],
  ["the test of tapIf", (f) => Task.ok().tapIf(() => (f(), true), note("looked"))],
  ["catchThrown", (f) => crash("caught").catchThrown(f)],
  ["onThrow after a throw", (f) => Task.try(thrower("caught"), f)],
  ["onThrow after a rejection", (f) => Task.try(() => Promise.reject("caught"), f)],
  ["Task.from", (f) => Task.from(() => ok(f()))],
  ["Task.from after an await", (f) => Task.from(() => delay(1).then(() => ok(f())))],
  ["Task.fromCallback", (f) => Task.fromCallback(() => void f())],
  ["Task.apply", (f) => Task.apply(ok(f), ok())],
  [
    "a body",
    (f) =>
      Task.gen(function* () {
        yield* Task.sleep(1);
        f();
        yield* mark("next Task");
      }),
  ],
  [
    "a default parameter",
    (f) =>
      Task.fn(function* (_value: unknown = f()) {
        yield* mark("next Task");
      })(),
  ],
  ["traverse", (f) => Task.traverse([1, 2], () => (f(), mark("item")))],
  [
    "opening a source",
    (f) => Task.forEach({ [Symbol.iterator]: () => (f(), [1].values()) }, () => mark("item")),
  ],
  ["pulling a source", (f) => Task.forEach(iterable(f), () => mark("item"))],
  [
    "when of retry",
    (f) => failed.retry({ times: 1, when: () => (f(), true), delay: () => (record("asked"), 0) }),
  ],
  ["delay of retry", (f) => failed.retry({ times: 1, delay: () => (f(), 0) })],
  ["acquire", (f) => Task.use(Task.ok().map(f), () => undefined)],
];
