import { isAsyncIterable } from "../core/collection.js";
import { isThenable } from "../core/kind.js";
import { err, ok } from "../result/result.js";
import { cleanUpAfter } from "../runtime/cleanup.js";
import type { Next } from "../runtime/instruction.js";
import { type Items, type Reader, Source } from "../runtime/source.js";
import type { OnThrow } from "../runtime/step.js";
import { trace } from "../runtime/trace.js";
import { type Downstream, NOTHING, Stage } from "./stage.js";

/** Where a source came from. */
export interface Origin {
  readonly where: string;
  /** With none, a throw is a defect. */
  readonly onThrow?: OnThrow | undefined;
  /** The signal that the function which made the source was given. */
  readonly signal?: AbortSignal;
}

/** Reads an iterable, an async iterable or a stream, and closes it after an early end. */
export class Iterating extends Stage {
  private source: Source | undefined = undefined;
  private item: unknown = NOTHING;

  constructor(
    downstream: Downstream,
    private readonly origin: Origin,
    private readonly items: Items,
  ) {
    super(origin.where, downstream);
  }

  override poll(): unknown {
    if (this.item === NOTHING && this.source?.pulling === false) this.ask(this.source);
    const { item } = this;
    this.item = NOTHING;
    return item;
  }

  protected begin(): void {
    const reader: Reader = {
      onItem: (item) => (this.item = item),
      onEnd: () => this.end(ok()),
      onThrow: (cause) => this.onThrow(cause),
      afterWaiting: () => {
        this.downstream.onReady(this);
        this.pipeline.scheduler.drain();
      },
    };
    try {
      this.source = new Source(this.name, this.items, reader);
    } catch (cause) {
      this.onThrow(cause);
      return;
    }
    // Until its first pull nothing listens to a Node stream, and its error would end the process.
    if (isAsyncIterable(this.items)) this.ask(this.source);
    this.downstream.onReady(this);
  }

  protected override close(): Next {
    const { source } = this;
    return source && !this.result
      ? cleanUpAfter(this.fiber, ok(), () => closeSource(source, this.origin))
      : ok();
  }

  private ask(source: Source): void {
    source.pull();
    this.fiber.track?.(source.pulling);
  }

  private onThrow(cause: unknown): void {
    const { fiber, origin } = this;
    const { onThrow } = origin;
    // After a cancellation, a pull is a step that was left behind.
    if (fiber.cancellation && (onThrow ?? this.source?.pulling)) return;
    let defect = cause;
    try {
      if (onThrow && !isRefusal(cause, origin)) {
        const error = onThrow(cause);
        trace(fiber, error);
        this.end(err(error));
        return;
      }
    } catch (fromOnThrow) {
      defect = fromOnThrow;
    }
    this.pipeline.fail(fiber.defect(defect), fiber);
  }
}

/** A source that an earlier run used up is misuse, and so no Err. */
const isRefusal = (cause: unknown, { where }: Origin): boolean =>
  cause instanceof TypeError && cause.message.startsWith(`${where}: expected`);

/** A source that its signal has stopped, such as the body of a `fetch`, rejects with the abort. That is no defect. */
export function closeSource(source: Source, { signal }: Origin): unknown {
  const closing = source.close();
  if (!signal || !isThenable(closing)) return closing;
  return Promise.resolve(closing).catch((cause: unknown) => {
    if (cause !== signal.reason && (cause as Partial<Error> | undefined)?.name !== "AbortError") throw cause;
  });
}
