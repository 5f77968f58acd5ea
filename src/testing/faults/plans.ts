import type { Fiber } from "../../runtime/fiber.js";
import { type Fault, isSameCall, type Kind, KINDS, numberOf, placeOf, type Point } from "./fault.js";

/** Chooses the fault of one run, and follows the run until that fault has landed. */
export interface Plan {
  faultAt(point: Point): Kind | undefined;
  onBegin?(point: Point, kinds: Kind[], fiber: Fiber): void;
}

/** The first run. It has no fault, and lists those of the others. */
export class Survey implements Plan {
  readonly faults: Fault[] = [];
  readonly steps = new Map<string, Point>();
  /** How many runs are needed, with this one. */
  runs = 1;

  constructor(
    private readonly wanted: readonly Kind[],
    private readonly limit: number,
  ) {}

  faultAt(): undefined {
    return undefined;
  }

  onBegin(point: Point, possible: Kind[], fiber: Fiber): void {
    const kinds = possible.filter((kind) => this.wanted.includes(kind));
    this.runs += kinds.length;
    // The Task will be refused, so the rest is only counted.
    if (this.runs > this.limit) return;
    if (point.step) this.steps.set(point.position, point);
    if (kinds.length === 0) return;
    const place = placeOf(fiber);
    for (const kind of kinds) this.faults.push({ kind, point, place });
  }
}

/** A run with one of the first run's faults. */
export class Replay implements Plan {
  /** The first step that it took and the first run did not. */
  stray: Pick<Fault, "point" | "place"> | undefined;

  constructor(
    private readonly fault: Fault,
    private readonly steps: Survey["steps"],
  ) {}

  faultAt({ position }: Point): Kind | undefined {
    return position === this.fault.point.position ? this.fault.kind : undefined;
  }

  onBegin(point: Point, _: Kind[], fiber: Fiber): void {
    // Whether there is a wait, as for a Semaphore, may depend on how long steps take.
    if (!point.step || this.stray) return;
    const first = this.steps.get(point.position);
    if (!first || !isSameCall(first, point)) this.stray = { point, place: placeOf(fiber) };
  }

  /** Whether the fault landed on the call at which the first run had found it. */
  hit(landed: Fault | undefined): boolean {
    return !!landed && isSameCall(landed.point, this.fault.point) && landed.place() === this.fault.place();
  }
}

/** The run of `{ only }`. */
export const single = (only: number): Plan => ({
  faultAt: (point) => KINDS.find((kind) => numberOf(kind, point) === only),
});
