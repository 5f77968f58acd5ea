/**
 * OpenTelemetry spans around Tasks. It needs `@opentelemetry/api`, which is an optional peer.
 *
 * @packageDocumentation
 */

export { span, type TaskSpanOptions } from "./span.js";
