import type { Implementation } from "../core/implementation.js";
import { INSPECT, KIND } from "../core/kind.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { AnyTask } from "../core/types.js";
import { PROTOCOL } from "../runtime/instruction.js";
import { checkedCount, checkedOptions, checkedTime } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import { Batching } from "./batch.js";
import { Collecting } from "./collect.js";
import { ForEach, type Plan, Traverse } from "./concurrent.js";
import { FlatMapping } from "./flat-map.js";
import type { Described } from "./identity.js";
import type { StreamMethods } from "./methods.js";
import { Pipeline } from "./pipeline.js";
import type { Downstream, Open, Stage } from "./stage.js";
import { type Callback, Filtering, Mapping, MappingErr, Taking } from "./transform.js";
import type { AnyStream } from "./types.js";
import { toWebStream } from "./web.js";

type StageClass<Argument> = new (
  name: string,
  downstream: Downstream,
  source: Open,
  argument: Argument,
) => Stage;

/** A Stream is the function that opens its last stage, where a reactive proxy does not follow. */
class Stream implements Described, Implementation<StreamMethods> {
  declare readonly release: string;

  constructor(readonly open: Open) {}

  map(f: unknown): Stream {
    return withCallback(this, Mapping, "Stream.map", f);
  }
  filter(test: unknown): Stream {
    return withCallback(this, Filtering, "Stream.filter", test);
  }
  mapErr(f: unknown): Stream {
    return withCallback(this, MappingErr, "Stream.mapErr", f);
  }
  flatMap(f: unknown): Stream {
    return withCallback(this, FlatMapping, "Stream.flatMap", f);
  }
  take(count: unknown): Stream {
    const where = "Stream.take";
    return new Stream(after(this, Taking, where, checkedCount(where, "count", count, 0)));
  }
  traverse(f: unknown, options?: unknown): Stream {
    const where = "Stream.traverse";
    const { f: callback, concurrency } = planOf(where, f, options);
    const { window = concurrency, ordered = true } = checkedOptions(where, "concurrency: 4", options);
    if (typeof ordered !== "boolean") throw misuse(where, "ordered to be true or false", ordered);
    // A spread would give each plan a shape of its own, which is slow to read: see the pipeline benchmarks.
    const plan = { f: callback, concurrency, window: checkedCount(where, "window", window), ordered };
    return new Stream(after(this, Traverse, where, plan));
  }
  batch(options: unknown): Stream {
    const where = "Stream.batch";
    const { size, ms = Infinity } = checkedOptions(where, "size: 100", options);
    const plan = { size: checkedCount(where, "size", size), ms: checkedTime(where, "ms", ms) };
    return new Stream(after(this, Batching, where, plan));
  }

  forEach(f: unknown, options?: unknown): AnyTask {
    const where = "Stream.forEach";
    return toRun(after(this, ForEach, where, planOf(where, f, options)));
  }
  toArray(): AnyTask {
    return toRun(after(this, Collecting, "Stream.toArray", undefined));
  }
  toReadableStream(): ReadableStream<unknown> {
    return toWebStream(this.open, toRun);
  }

  toString(): string {
    return "Stream";
  }
  toJSON(): string {
    return "Stream (not started: end it with .forEach() or .toArray(), and run that)";
  }
  [INSPECT](): string {
    return this.toJSON();
  }
}
Object.assign(Stream.prototype, { [KIND]: "Stream", release: PROTOCOL });

const after =
  <Argument>({ open }: Stream, Next: StageClass<Argument>, name: string, argument: Argument): Open =>
  (downstream) =>
    new Next(name, downstream, open, argument);

/** The types promise a callback a payload of the right kind, which a stage knows only as `unknown`. */
const withCallback = (stream: Stream, Next: StageClass<Callback>, where: string, f: unknown): Stream =>
  new Stream(after(stream, Next, where, checkFunction(where, f as Callback)));

function planOf(where: string, f: unknown, options: unknown): Plan {
  const { concurrency = 1 } = checkedOptions(where, "concurrency: 4", options);
  return {
    f: checkFunction(where, f as Plan["f"]),
    concurrency: checkedCount(where, "concurrency", concurrency),
  };
}

const toRun = (openSink: Open): AnyTask =>
  primitive((fiber) => {
    new Pipeline(fiber, openSink);
    return undefined;
  });

/** Makes a Stream. The class knows no item or error type, so the caller's signature says what it gives. */
export const toStream = (open: Open): AnyStream => new Stream(open) as unknown as AnyStream;
