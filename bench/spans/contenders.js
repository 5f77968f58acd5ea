// Each contender loads only what it needs: the SDK's context manager slows every promise in its process.
import { load, next } from "../speed/work.js";

export const SPAN_NAME = "step";

const sdk = async () => (await import("./sdk.js")).startSdk();

/** Each gives the workloads, which put one span around each item's step, and the name of the last span to end. */
export const CONTENDERS = {
  async "tworail's `span`, on the SDK"() {
    const { lastEnded } = await sdk();
    const { Task } = await import("tworail");
    const { span } = await import("tworail/otel");
    const over = (step) => async (items) =>
      (await Task.traverse(items, (n) => span(SPAN_NAME, step(n)), { concurrency: 1 }).run()).unwrap();
    return {
      immediate: over((n) => Task.try(() => next(n))),
      awaited: over((n) => Task.try(() => load(n))),
      lastEnded,
    };
  },

  async "Effect's `withSpan`, on its own tracer"() {
    const Effect = await import("effect/Effect");
    const Tracer = await import("effect/Tracer");
    let last;
    const keepLast = Tracer.make({ span: (options) => (last = new Tracer.NativeSpan(options)) });
    const over = (step) => (items) => {
      const all = Effect.forEach(items, (n) => Effect.withSpan(step(n), SPAN_NAME));
      return Effect.runPromise(Effect.withTracer(all, keepLast));
    };
    return {
      immediate: over((n) => Effect.try(() => next(n))),
      awaited: over((n) => Effect.tryPromise(() => load(n))),
      lastEnded: () => last.status._tag === "Ended" && last.name,
    };
  },

  async "`startActiveSpan` and `await`, on the SDK"() {
    const { tracer, lastEnded } = await sdk();
    const over = (step) => async (items) => {
      const values = [];
      for (const n of items) {
        const traced = async (span) => {
          try {
            return await step(n);
          } finally {
            span.end();
          }
        };
        values.push(await tracer.startActiveSpan(SPAN_NAME, traced));
      }
      return values;
    };
    return { immediate: over(next), awaited: over(load), lastEnded };
  },
};
