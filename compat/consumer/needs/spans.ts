import { SpanKind, trace } from "@opentelemetry/api";
import { err, ok, Task } from "tworail";
import { span, type TaskSpanOptions } from "tworail/otel";
import { typeOf } from "../same.js";

declare const count: Task<number, "Offline">;
const options: TaskSpanOptions = { kind: SpanKind.CLIENT, tracer: trace.getTracer("shop") };

export const counted = span("count", count, options);
export const parsed = span("parse", Math.random() < 0.5 ? ok("a") : err("Bad"));
export const traced = <T, E>(task: Task<T, E>): Task<T, E> => span("any", task);
export const spanOf = span;

typeOf(counted).is<Task<number, "Offline">>();
typeOf(parsed).is<Task<string, "Bad">>();
// @ts-expect-error -- a function is no Task
span("count", () => Task.ok(1));
