import { trace } from "@opentelemetry/api";
import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";

/** Registers the SDK and its context manager. Every span is sampled, and only the last to end is kept. */
export function startSdk() {
  let last;
  const keepLast = { onStart() {}, onEnd: (span) => (last = span), forceFlush() {}, shutdown() {} };
  new NodeTracerProvider({ spanProcessors: [keepLast] }).register();
  return { tracer: trace.getTracer("bench"), lastEnded: () => last?.name };
}
