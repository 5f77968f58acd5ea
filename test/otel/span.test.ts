import { createRequire } from "node:module";
import { context, SpanKind, trace, type Tracer } from "@opentelemetry/api";
import { AlwaysOffSampler } from "@opentelemetry/sdk-trace-node";
import { err, ok, type Result, Task } from "tworail";
import { span, type TaskSpanOptions } from "tworail/otel";
import { describe, expect, expectTypeOf, it } from "vitest";
import { after, blockOf, errExit, exitOf, log, okExit, record, useFakeClock } from "../task/support.ts";
import { createProvider, ended, exits, onlySpan, paths, useSdk } from "./sdk.ts";

useFakeClock();
useSdk();

/** Makes a span as an instrumented library does: under whichever is active. */
const libraryCall = (name: string) => () => trace.getTracer("library").startSpan(name).end();

describe("a span", () => {
  it("starts at each run and each attempt, not when the Task is built", async () => {
    const task = span("load", after(1, err("Offline")));
    expect(ended()).toEqual([]);
    await exitOf(task.retry({ times: 1 }));
    await Promise.all([exitOf(task), exitOf(task)]);
    expect(paths()).toEqual(["load", "load", "load", "load"]);
    expect(new Set(ended().map((each) => each.spanContext().traceId)).size).toBe(4);
  });

  it("is a child of the span that is active where it runs, not where it was built", async () => {
    const within = <T>(name: string, act: () => T) =>
      trace.getTracer("server").startActiveSpan(name, (active) => (active.end(), act()));
    const task = within("building", () => span("load", Task.sleep(1)));
    await within("request", () => exitOf(Task.sleep(1).and(task)));
    expect(paths()).toEqual(["building", "request", "request > load"]);
  });

  it("is the parent of spans in its steps, forks and cleanups, but not of siblings or what follows", async () => {
    const call = (name: string, ms: number) => Task.sleep(ms).tap(libraryCall(name));
    const work = call("step", 1)
      .and(call("fork", 5).fork())
      .and(Task.defer(libraryCall("cleanup")));
    await exitOf(
      span("outer", blockOf(Task.all([span("inner", work), call("sibling", 2)]), call("next", 9))),
    );
    expect(paths()).toEqual([
      "outer > inner > step",
      "outer > inner",
      "outer > sibling",
      "outer > inner > fork",
      "outer > next",
      "outer > inner > cleanup",
      "outer",
    ]);
  });

  it("is the active span, to which a step can add attributes", async () => {
    const annotate = Task.sleep(1).tap(() => trace.getActiveSpan()?.setAttribute("rows", 3));
    await exitOf(span("load", annotate));
    expect(onlySpan().attributes).toEqual({ rows: 3, "tworail.exit": "ok" });
  });

  it("keeps the rest of the active context", async () => {
    const key = Symbol("tenant");
    const task = span(
      "load",
      Task.sleep(1).map(() => context.active().getValue(key)),
    );
    expect(await context.with(context.active().setValue(key, "acme"), () => exitOf(task))).toEqual(
      okExit("acme"),
    );
  });

  it("is no scope: it ends before what its task acquired is released", async () => {
    const release = () => record(`released after ${exits().join()}`);
    await exitOf(
      blockOf(
        span("open", Task.use(Task.ok(), release)),
        Task.ok().tap(() => record("used")),
      ),
    );
    expect(log).toEqual(["used", "released after open: ok"]);
  });

  it("takes a Result, and a Task of the other build", async () => {
    const commonJs = createRequire(import.meta.url)("tworail/otel") as typeof import("tworail/otel");
    expect(await exitOf(span("esm", commonJs.span("cjs", span("result", err("bad")))))).toEqual(
      errExit("bad"),
    );
    expect(paths()).toEqual(["esm > cjs > result", "esm > cjs", "esm"]);
  });

  it("nests to any depth", async () => {
    let task: Task<void> = Task.sleep(1);
    for (let level = 0; level < 5_000; level++) task = span("level", task);
    expect(await exitOf(task)).toEqual(okExit());
    const ids = ended().map((each) => each.spanContext().spanId);
    expect(ended().map((each) => each.parentSpanContext?.spanId)).toEqual([...ids.slice(1), undefined]);
    expect(ids).toHaveLength(5_000);
  });
});

describe("the options of span", () => {
  it("go to the tracer", async () => {
    const link = { context: { traceId: "a".repeat(32), spanId: "b".repeat(16), traceFlags: 1 } };
    const options = { kind: SpanKind.CONSUMER, attributes: { queue: "mail" }, links: [link], root: true };
    await exitOf(span("outer", span("job", ok(), { ...options, startTime: new Date(1_000) })));
    expect(paths()).toEqual(["job", "outer"]);
    expect(ended()[0]).toMatchObject({
      kind: SpanKind.CONSUMER,
      attributes: { queue: "mail" },
      links: [link],
      startTime: [1, 0],
    });
  });

  it("name the tracer, which is otherwise the global provider's at the time of the run", async () => {
    trace.disable();
    const task = span("default", span("own", ok(1), { tracer: createProvider().getTracer("shop") }));
    expect(await exitOf(task)).toEqual(okExit(1));
    trace.setGlobalTracerProvider(createProvider());
    await exitOf(task);
    expect(ended().map(({ instrumentationScope }) => instrumentationScope.name)).toEqual([
      "shop",
      "shop",
      "tworail",
    ]);
  });
});

describe("the task runs as ever, and nothing is recorded", () => {
  it("with no SDK", async () => {
    trace.disable();
    context.disable();
    expect([await exitOf(span("load", after(1, err("bad")))), ended()]).toEqual([errExit("bad"), []]);
  });

  it("in a span that is not sampled, nor in its children", async () => {
    const tracer = createProvider({ sampler: new AlwaysOffSampler() }).getTracer("quiet");
    const task = span("outer", span("inner", after(1, ok(1))), { tracer });
    expect([await exitOf(task), ended()]).toEqual([okExit(1), []]);
  });
});

describe("misuse of span throws when the Task is built", () => {
  const tracer = { startSpan: () => undefined };

  it.each([
    [[Task.ok(), "load"], /^span: expected a name as a string, got Task/],
    [["load"], /^span: expected a Task or a Result, got undefined/],
    [["load", () => Task.ok()], /^span: expected a Task or a Result, got a function\. .*Task\.from/],
    [["load", Promise.resolve(ok())], /^span: expected a Task or a Result, got a promise\. .*Task\.try/],
    [["load", ok(), null], /^span: expected options such as \{ attributes, tracer \}, got null/],
    [["load", ok(), tracer], /^span: expected options such as \{ attributes, tracer \}/],
    [["load", ok(), { tracer: "shop" }], /^span: expected tracer to be a Tracer, got "shop"\. .*getTracer/],
    [["load", ok(), { tracer: null }], /^span: expected tracer to be a Tracer, got null/],
  ])("case %#", (args, message) => {
    const build = () => span(...(args as Parameters<typeof span>));
    expect(build).toThrow(TypeError);
    expect(build).toThrow(message);
  });
});

describe("the types of span", () => {
  it("keep the value and the error of a Task, a Result or a union of them", () => {
    const count: Task<number, "Offline"> = Task.ok(1);
    const parsed = ok("a") as Result<string, "Bad">;
    expectTypeOf(span("a", count)).toEqualTypeOf<Task<number, "Offline">>();
    expectTypeOf(span("a", parsed)).toEqualTypeOf<Task<string, "Bad">>();
    expectTypeOf(span("a", Task.err("Busy"))).toEqualTypeOf<Task<never, "Busy">>();
    expectTypeOf(span("a", Math.random() < 0.5 ? count : parsed)).toEqualTypeOf<
      Task<number | string, "Offline" | "Bad">
    >();
  });

  it("fit a generic wrapper", () => {
    const traced = <T, E>(task: Task<T, E>): Task<T, E> => span("a", task);
    expectTypeOf(traced(Task.ok(1))).toEqualTypeOf<Task<number>>();
  });

  it("take the API's options and a tracer, and no promise", () => {
    expectTypeOf<TaskSpanOptions["tracer"]>().toEqualTypeOf<Tracer | undefined>();
    // @ts-expect-error -- an attribute is no object
    span("a", ok(), { attributes: { user: {} } });
    // @ts-expect-error -- a promise has already started
    expect(() => span("a", Promise.resolve(ok()))).toThrow(TypeError);
  });
});
