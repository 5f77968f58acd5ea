// `useSdk` fails any test in which a span that started does not end, or ends twice.
import { context, type Tracer } from "@opentelemetry/api";
import { NoopSpanProcessor, SamplingDecision, type SpanProcessor } from "@opentelemetry/sdk-trace-node";
import { err, ok, Task } from "tworail";
import { span } from "tworail/otel";
import { describe, expect, it, vi } from "vitest";
import * as support from "../task/support.ts";
import { createProvider, ended, exits, useSdk } from "./sdk.ts";

const { after, begin, blockOf, BUG, cancelledExit, exitOf, log, mark, selfCancelled, thrower } = support;

support.useFakeClock();
useSdk();

const withProcessor = (hooks: Partial<SpanProcessor>) =>
  createProvider({ spanProcessors: [Object.assign(new NoopSpanProcessor(), hooks)] }).getTracer("test");

function withSampler(act: () => void) {
  const shouldSample = () => (act(), { decision: SamplingDecision.RECORD_AND_SAMPLED });
  return createProvider({ sampler: { shouldSample } }).getTracer("test");
}

function withTracer(act: () => void): Tracer {
  const tracer = createProvider().getTracer("test");
  const startSpan = tracer.startSpan.bind(tracer);
  return Object.assign(tracer, { startSpan: (name: string) => (act(), startSpan(name)) });
}

describe("a span ends once when the cancellation comes", () => {
  it.each<[string, (cancel: () => void) => Tracer]>([
    ["the tracer", withTracer],
    ["a sampler", withSampler],
    ["a processor's onStart", (onStart) => withProcessor({ onStart })],
  ])("from inside %s, and its task does not begin", async (_, tracerThat) => {
    const exit = await selfCancelled((cancel) =>
      span("outer", span("inner", mark("step"), { tracer: tracerThat(cancel) })),
    );
    expect([exit, log, exits()]).toEqual([cancelledExit(), [], ["inner: cancelled", "outer: cancelled"]]);
  });

  it("from inside a processor's onEnd, and nothing follows", async () => {
    const exit = await selfCancelled((onEnd) =>
      span("load", ok(), { tracer: withProcessor({ onEnd }) }).and(mark("next")),
    );
    expect([exit, log, exits()]).toEqual([cancelledExit(), [], ["load: ok"]]);
  });

  it("from its own last step", async () => {
    expect(await selfCancelled((cancel) => span("load", Task.ok().tap(cancel)))).toEqual(cancelledExit());
    expect(exits()).toEqual(["load: cancelled"]);
  });

  it("from a sibling that wins, or a fork that has a defect", async () => {
    await exitOf(Task.race([span("loser", Task.never()), span("winner", Task.sleep(1))]));
    await exitOf(blockOf(span("fork", after(1, support.crash())).fork(), span("body", Task.never())));
    expect(exits()).toEqual(["winner: ok", "loser: cancelled", "fork: thrown", "body: cancelled"]);
  });

  it("in any microtask of a run", async () => {
    const step = Task.try(() => Promise.resolve());
    const task = span(
      "run",
      blockOf(
        span(
          "open",
          Task.use(step, () => span("close", step).orThrow()),
        ),
        span("fork", Task.never()).fork(),
        Task.all([span("a", ok()), span("b", step.shield()), span("c", step).abandonable()]),
        span("last", err("bad")),
      ),
    );
    for (let ticks = 0, exit; exit?.kind !== "err"; ticks++) {
      const run = begin(task);
      for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
      run.cancel();
      exit = await run.finish();
      expect(exit).toBeDefined();
    }
    const cancelled = exits().flatMap((line) => /(.*): cancelled/.exec(line)?.[1] ?? []);
    expect(new Set(cancelled)).toEqual(new Set(["run", "open", "fork", "b", "c"]));
  });

  it("while a shield around it holds that back, with its task's own exit", async () => {
    expect(await support.cancelAt(1, span("commit", Task.sleep(5)).shield())).toEqual(cancelledExit());
    expect(exits()).toEqual(["commit: ok"]);
  });

  it("from a timeout that keeps a late Ok", async () => {
    const late = span("commit", after(10, ok("late")).shield()).timeout(5);
    expect([await exitOf(late), exits()]).toEqual([support.okExit("late"), ["commit: ok"]]);
  });

  it("during slow cleanup, only after it", async () => {
    const run = begin(span("load", support.job("load", 10)));
    run.cancel();
    await support.advance(4);
    expect(exits()).toEqual([]);
    await run.finish();
    expect(exits()).toEqual(["load: cancelled"]);
  });
});

it("no span starts in a run that was cancelled before it", async () => {
  await begin(span("load", ok()), { signal: AbortSignal.abort() }).finish();
  await selfCancelled((cancel) => Task.ok().tap(cancel).and(span("load", ok())));
  expect(ended()).toEqual([]);
});

describe("a throw from OpenTelemetry is a defect", () => {
  it("in a sampler, and the task does not begin", async () => {
    const exit = await exitOf(span("load", mark("step"), { tracer: withSampler(thrower(BUG)) }));
    expect([exit, log, exits()]).toEqual([support.thrownExit(), [], []]);
  });

  it("in the context manager, and the span still ends", async () => {
    vi.spyOn(context, "with").mockImplementationOnce(thrower(BUG));
    expect([await exitOf(span("load", ok())), exits()]).toEqual([support.thrownExit(), ["load: thrown"]]);
  });

  it("in setting the status, and the span still ends", async () => {
    const tracer = withProcessor({ onStart: (started) => (started.setStatus = thrower(BUG)) });
    expect(support.failuresOf(await exitOf(span("load", err("bad"), { tracer })))).toEqual(["bad", BUG]);
    expect(exits()).toEqual(["load: err"]);
  });

  it("in a processor's onEnd, and the task's Err is not lost", async () => {
    const tracer = withProcessor({ onEnd: thrower(BUG) });
    expect(support.failuresOf(await exitOf(span("load", err("bad"), { tracer })))).toEqual(["bad", BUG]);
  });
});
