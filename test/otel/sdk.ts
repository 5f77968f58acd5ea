import { context, diag, DiagLogLevel, propagation, trace } from "@opentelemetry/api";
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  type ReadableSpan,
  SimpleSpanProcessor,
  type TracerConfig,
} from "@opentelemetry/sdk-trace-node";
import { afterEach, beforeEach, expect } from "vitest";

const exporter = new InMemorySpanExporter();
const started: unknown[] = [];
const complaints: string[] = [];

/** A real provider that exports to memory, and then calls any processors of the test's own. */
export function createProvider({ spanProcessors = [], ...config }: TracerConfig = {}) {
  const counting = Object.assign(new SimpleSpanProcessor(exporter), {
    onStart: (span: unknown) => void started.push(span),
  });
  return new NodeTracerProvider({ ...config, spanProcessors: [counting, ...spanProcessors] });
}

/** Registers the SDK for each test, and fails one in which a span does not end exactly once. */
export function useSdk() {
  beforeEach(() => {
    exporter.reset();
    started.length = complaints.length = 0;
    const complain = (message: string) => void complaints.push(message);
    const logger = { error: complain, warn: complain, info: complain, debug: complain, verbose: complain };
    diag.setLogger(logger, DiagLogLevel.WARN);
    createProvider().register();
  });
  afterEach(() => {
    for (const api of [trace, context, propagation, diag]) api.disable();
    // The SDK ignores a second `end`, or an attribute that comes after the first, and only logs it.
    expect(complaints).toEqual([]);
    expect(ended().length, "spans that ended").toBe(started.length);
  });
}

/** The spans that have ended, in that order. */
export const ended = () => exporter.getFinishedSpans();

export function onlySpan() {
  expect(ended()).toHaveLength(1);
  return ended()[0] as ReadableSpan;
}

/** Each span that has ended, behind its ancestors, as in `"outer > inner"`. */
export const paths = () => ended().map(pathOf);

function pathOf({ name, parentSpanContext }: ReadableSpan): string {
  if (!parentSpanContext) return name;
  const parent = ended().find((span) => span.spanContext().spanId === parentSpanContext.spanId);
  return `${parent ? pathOf(parent) : "unknown"} > ${name}`;
}

/** Each span that has ended, with the kind of its Exit, as in `"load: ok"`. */
export const exits = () =>
  ended().map(({ name, attributes }) => `${name}: ${String(attributes["tworail.exit"])}`);
