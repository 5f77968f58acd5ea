import { isThenable } from "../core/kind.js";
import { blame, misuse } from "../core/misuse.js";
import { isChannel } from "../coordination/channel.js";
import { ok } from "../result/result.js";
import { cleanUpAfter } from "../runtime/cleanup.js";
import { instruction, type Next } from "../runtime/instruction.js";
import type { Outcome, Settled } from "../runtime/outcome.js";
import { type Reader, Source } from "../runtime/source.js";
import { beginFrom, beginTry, type StepFunction } from "../runtime/step.js";
import type { StepContext } from "../runtime/types.js";
import { closeSource, type Origin } from "./iterating.js";
import { isReadable, reading } from "./reading.js";
import { type Downstream, Stage } from "./stage.js";

export const notASource = (where: string, got: unknown, prefix?: string): TypeError =>
  misuse(
    where,
    "an iterable, an async iterable, a Channel or a function that gives one",
    got,
    isThenable(got)
      ? "Pass the function that makes the promise."
      : "To get the items from a Task or a Result, yield* it in Stream.gen.",
    prefix,
  );

const ignore = (): void => undefined;
const NOBODY: Reader = { onItem: ignore, onEnd: ignore, onThrow: ignore, afterWaiting: ignore };

/** Calls the function that makes a source, as a step, and then passes that source's items on. */
export class Opening extends Stage {
  private readonly controller = new AbortController();
  private readonly origin: Origin;
  /** What the function gave. */
  private made: unknown = undefined;
  private upstream: Stage | undefined = undefined;

  constructor(
    downstream: Downstream,
    origin: Origin,
    private readonly f: StepFunction,
  ) {
    super(origin.where, downstream);
    this.origin = { ...origin, signal: this.controller.signal };
  }

  override poll(): unknown {
    return this.pull(this.upstream);
  }

  protected begin(): void {
    const { where, onThrow } = this.origin;
    const call: StepFunction = (step) => this.call(step);
    this.runOn(
      this.addWorker((outcome) => this.called(outcome)),
      instruction((worker) => (onThrow ? beginTry(worker, call, onThrow) : beginFrom(worker, call, where))),
    );
  }

  protected override advance(): void {
    const { made, origin, f } = this;
    if (!isReadable(made)) throw blame(notASource(origin.where, made, "a function that gave "), f);
    this.upstream = reading(origin, made)(this);
  }

  protected override stop(): void {
    const { cancellation } = this.fiber;
    if (cancellation && !this.upstream?.result) this.controller.abort(cancellation.halt.cause);
  }

  protected override close(): Next {
    return this.upstream?.begun ? ok() : cleanUpAfter(this.fiber, ok(), () => this.discard());
  }

  private call(step: StepContext): unknown {
    const { f, controller } = this;
    const given = f({
      get signal() {
        // Reading the step's own signal makes the run wait for it. The function's has to outlast the step.
        Reflect.get(step, "signal");
        return controller.signal;
      },
    });
    const keep = (made: unknown): Settled | Promise<Settled> => {
      this.made = made;
      // After a call that was left behind, nobody else would close it.
      return this.state === "closed" ? Promise.resolve(this.discard()).then(() => ok()) : ok();
    };
    return isThenable(given) && !isReadable(given) ? Promise.resolve(given).then(keep) : keep(given);
  }

  private called(outcome: Outcome): void {
    if (outcome.ok) this.schedule();
    else if (!outcome.halted) this.end(outcome);
  }

  /** Closes a source that came too late to be read. */
  private discard(): unknown {
    const { made, origin } = this;
    this.made = undefined;
    if (!isReadable(made) || isChannel(made)) return undefined;
    // A Node stream that has yet to open may still fail, and with no listener that would end the process.
    if ("pipe" in Object(made)) (made as Emitter).on?.("error", ignore);
    return closeSource(new Source(origin.where, made, NOBODY), origin);
  }
}

interface Emitter {
  on?(name: "error", listener: () => void): unknown;
}
