import type { AnyTask } from "../core/types.js";
import type { Exit, Running } from "../task/types.js";
import { NOTHING, type Open } from "./stage.js";
import { Transform } from "./transform.js";

/** Gives a web stream one item for each read. The stages before it are opened at the first. */
class Serving extends Transform<ReadableStreamDefaultController> {
  private wanted = false;

  /** Called by the web stream, from outside the run. */
  request(): void {
    this.pipeline.scheduler.post(() => {
      this.wanted = true;
      this.schedule();
    });
  }

  override onReady(): void {
    this.schedule();
  }

  protected override begin(): void {
    this.advance();
  }

  protected override advance(): void {
    if (!this.wanted) return;
    if (!this.upstream) super.begin();
    const item = this.pull(this.upstream);
    if (item === NOTHING) return;
    this.wanted = false;
    this.argument.enqueue(item);
  }
}

/** The run starts here, so that it has the caller's async context. It does nothing until the first read. */
export function toWebStream(source: Open, toRun: (openSink: Open) => AnyTask): ReadableStream<unknown> {
  let sink: Serving;
  let running: Running<unknown, unknown>;
  let cancelled = false;
  let onRead = (): void => sink.request();

  function finish(controller: ReadableStreamDefaultController, exit: Exit): void {
    if (cancelled) return;
    if (exit.kind === "ok") controller.close();
    // An error would discard the item that a reader asked for and then left in the queue.
    else if (controller.desiredSize !== 0) onRead = () => finish(controller, exit);
    else if (exit.kind !== "cancelled") controller.error(exit.kind === "err" ? exit.error : exit.cause);
  }

  return new ReadableStream(
    {
      start(controller) {
        const name = "Stream.toReadableStream";
        running = toRun((pipeline) => (sink = new Serving(name, pipeline, source, controller))).start();
        void running.exit.then((exit) => finish(controller, exit));
      },
      pull: () => onRead(),
      async cancel(reason) {
        cancelled = true;
        const exit = await running.cancel(reason);
        if (exit.kind === "thrown") throw exit.cause;
      },
    },
    { highWaterMark: 0 },
  );
}
