import { context, type Span, type SpanOptions, trace, type Tracer } from "@opentelemetry/api";
import { misuse } from "../core/misuse.js";
import { type AnyTask, type ErrOf, type OkOf, Result, Task, type TaskLike } from "../index.js";
import { endSpan } from "./end-span.js";

/** The options of `span`: those of OpenTelemetry's `startSpan`, and the tracer to call it on. */
export interface TaskSpanOptions extends SpanOptions {
  /** By default the global provider's tracer named `tworail`, looked up at each run. */
  readonly tracer?: Tracer | undefined;
}

/**
 * Runs `task` in an OpenTelemetry span, a new one at each run. The span is a child of the active one, and the parent
 * of those that the task's steps make. It ends exactly once, and `tworail.exit` holds the kind of the Exit.
 *
 * An Err or a defect sets the status to error, with the message of its plain form, and `error.type` to its tag, else
 * the Error's name, else `_OTHER`. An Ok or a cancellation leaves the status unset. No payload's fields are recorded.
 *
 * It is no scope: what the task acquires or forks belongs to the scope around it, and may outlast the span.
 *
 * @example
 * ```ts
 * import { span } from "tworail/otel";
 *
 * const findUser = (id: number) =>
 *   span("find user", Task.sleep(1).and(id === 1 ? ok("Ada") : err("NotFound")), { attributes: { "user.id": id } });
 *
 * await findUser(1).run(); // => Ok("Ada")
 * await findUser(2).run(); // => Err("NotFound")
 * ```
 */
export function span<R extends TaskLike>(
  name: string,
  task: R,
  options?: TaskSpanOptions,
): Task<OkOf<R>, ErrOf<R>>;
export function span(name: string, task: TaskLike, options: TaskSpanOptions = {}): AnyTask {
  checkArguments(name, task, options);
  const { tracer, ...spanOptions } = options;
  const work = Task.is(task) ? task : Task.from(task);

  return Task.from(() => {
    let started: Span | undefined;
    const run = (_: undefined, begin: () => void): void => {
      const parent = context.active();
      started = (tracer ?? trace.getTracer("tworail")).startSpan(name, spanOptions, parent);
      context.with(trace.setSpan(parent, started), begin);
    };
    // The span starts inside `finally`, so its end is in place even if the tracer or a sampler cancels the run.
    return work.provide({ run }, undefined).finally((exit) => {
      if (started) endSpan(started, exit);
    });
  });
}

function checkArguments(name: unknown, task: unknown, options: unknown): void {
  if (typeof name !== "string") throw misuse("span", "a name as a string", name, "Write span(name, task).");
  if (!Task.is(task) && !Result.is(task))
    throw misuse(
      "span",
      "a Task or a Result",
      task,
      "Wrap the call in Task.try(() => …) or Task.from(() => …).",
    );
  if (typeof options !== "object" || !options || "startSpan" in options)
    throw misuse("span", "options such as { attributes, tracer }", options);
  const { tracer } = options as { tracer?: Partial<Tracer> | null };
  if (tracer !== undefined && typeof tracer?.startSpan !== "function")
    throw misuse("span", "tracer to be a Tracer", tracer, "Get one from trace.getTracer(name).");
}
