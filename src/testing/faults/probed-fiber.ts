// The one seam between this entry point and the runtime.
import { ok } from "../../result/result.js";
import { Fiber, type OnEnd } from "../../runtime/fiber.js";
import { instruction, type Next, PROTOCOL } from "../../runtime/instruction.js";
import type { Wait } from "../../runtime/wait.js";
import type { Kind, Point } from "./fault.js";
import { calling, type Step, stepOf } from "./step.js";
import { type Strand, Strands } from "./strand.js";

/** What the fibers of one run report to. */
export interface Probe {
  /** Gives the fault that is due at a point, if one is. */
  faultAt(point: Point, fiber: Fiber): Kind | undefined;
  /** A step or a wait begins at the point, where these faults are possible. */
  onBegin(point: Point, kinds: Kind[], fiber: Fiber): void;
  cancel(): void;
  /** Is asked at each turn, and tells whether the run has been given up and yet spins on. */
  isRunaway(): boolean;
  /** Notes whether a fiber or a promise has yet to end. */
  setPending(work: object, isPending: boolean): void;
}

const STAND_STILL = /* @__PURE__ */ instruction(() => undefined);

/** The fiber of a run that faults are put into. All its descendants are of this class too. */
export class ProbedFiber extends Fiber {
  // `root` and `spawn` set these before the fiber runs.
  declare private probe: Probe;
  declare private strands: Strands;
  declare private origin: string;
  declare private belongsToCleanup: boolean;

  private strand: Strand | undefined;
  /** The point of this turn, until a wait has begun at it. */
  private point: Point | undefined;
  private cancelsNext = false;

  static root(probe: Probe): ProbedFiber {
    return new ProbedFiber().attach(probe, new Strands(), "", false);
  }

  override spawn(onEnd?: OnEnd): Fiber {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a child is of its parent's class
    const child = super.spawn(onEnd) as ProbedFiber;
    return child.attach(this.probe, this.strands, this.currentStrand().origin, this.isInCleanup());
  }

  override execute(next: Next): void {
    super.execute(next);
    this.probe.setPending(this, !!(this.top ?? this.wait));
  }

  /** Takes no short cut, so that every turn is seen. */
  override succeed(value: unknown): Next {
    return ok(value);
  }

  override intercept(next: NonNullable<Next>): NonNullable<Next> {
    if (this.probe.isRunaway()) return STAND_STILL;
    // In this run the last turn had no need to wait.
    this.cancelIfDue();
    if (next.protocol !== PROTOCOL) {
      this.arrive(false);
      return next;
    }
    // The loop is about to drop it.
    if (this.cancellation) return next;
    const step = stepOf(next);
    const { point, fault } = this.arrive(true, step?.callback ?? next.begin, step);
    if (!step) return next;
    const kinds: Kind[] = ["before", "after"];
    if (step.rejecting && !this.isInCleanup()) kinds.push("reject");
    this.probe.onBegin(point, kinds, this);
    if (fault === "reject" && step.rejecting) return calling(next, step.rejecting);
    if (fault !== "after") return next;
    return calling(next, (context) => {
      try {
        return step.call(context);
      } finally {
        this.cancelIfDue();
      }
    });
  }

  override track(handled: PromiseLike<void> | false): void {
    if (!handled) return;
    this.probe.setPending(handled, true);
    void handled.then(() => this.probe.setPending(handled, false));
    // A group waits for its members and its source at once, so its pulls set no wait.
    if (this.wait?.members) this.beginWait("the next item of an async iterable");
  }

  private attach(probe: Probe, strands: Strands, origin: string, belongsToCleanup: boolean): this {
    let wait: Wait | undefined;
    Object.assign(this, { probe, strands, origin, belongsToCleanup });
    return Object.defineProperty(this, "wait", {
      get: () => wait,
      set: (next: Wait | undefined) => {
        wait = next;
        // Members report their own steps and waits.
        if (next && !next.members) this.beginWait(next.name);
      },
    });
  }

  private beginWait(name: string): void {
    this.currentStrand();
    if (this.point?.step) return;
    // A wait that a group begins has no turn of its own, so there is no moment just before it.
    const kinds: Kind[] = this.point ? ["after", "before"] : ["after"];
    const point = this.point ?? this.arrive(false).point;
    point.wait = name;
    this.point = undefined;
    this.probe.onBegin(point, kinds, this);
    this.cancelIfDue();
  }

  private arrive(isInstruction: boolean, code?: unknown, step?: Step): { point: Point; fault?: Kind } {
    const position = this.currentStrand().advance(isInstruction);
    const point = (this.point = { position, code, step });
    const fault = this.probe.faultAt(point, this);
    if (fault === "before") this.probe.cancel();
    this.cancelsNext = fault === "after";
    return fault ? { point, fault } : { point };
  }

  private cancelIfDue(): void {
    if (this.cancelsNext) this.probe.cancel();
    this.cancelsNext = false;
  }

  /** A group gives an idle fiber its next item, which is another strand. */
  private currentStrand(): Strand {
    if (this.strand?.index === this.index) return this.strand;
    this.point = undefined;
    return (this.strand = this.strands.begin(this.origin, this.index));
  }

  private isInCleanup(): boolean {
    let frame = this.top;
    while (frame && frame.name !== "cleanup") frame = frame.below;
    return this.belongsToCleanup || !!frame;
  }
}
