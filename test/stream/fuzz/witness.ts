import { AsyncLocalStorage } from "node:async_hooks";
import { isDeepStrictEqual } from "node:util";
import { type Exit, Task } from "tworail";
import type { Pace } from "./program.ts";

export const context = new AsyncLocalStorage<Witness>();

/** Sees all that one run does, and lists what is wrong with it. */
export class Witness {
  readonly faults: string[] = [];
  /** The defects that the exit has to show. */
  readonly defects: unknown[] = [];
  /** The checks for the moment of the exit, and for when all has come to rest. */
  readonly atExit: (() => void)[] = [];
  readonly atRest: (() => void)[] = [];
  exit: Exit | undefined;
  cancelled = false;
  points = 0;
  ownTimers = 0;
  unreleased = 0;

  constructor(private readonly onPoint: (point: number) => void) {}

  check(holds: boolean, fault: string) {
    if (!holds) this.faults.push(fault);
  }

  same(actual: unknown, expected: unknown, what: string) {
    if (!isDeepStrictEqual(actual, expected))
      this.faults.push(`${what}: ${JSON.stringify(actual)} is not ${JSON.stringify(expected)}`);
  }

  /** A callback of the program, which a cancellation forbids. */
  step(id: string) {
    this.check(!this.cancelled && !this.exit, `${id} ran after the end or the cancellation`);
    this.point(id);
  }

  /** Any callback. The run may be cancelled here. */
  point(id: string) {
    this.check(context.getStore() === this, `${id} lost the async context`);
    this.onPoint(this.points++);
  }

  crash(id: string): never {
    this.defects.push(`defect in ${id}`);
    throw `defect in ${id}`;
  }

  /** Waits outside the library, where no cancellation reaches. */
  async delay(pace: Pace, index: number) {
    const wait = pace[index % pace.length];
    if (typeof wait !== "number") return;
    this.ownTimers++;
    await new Promise((resolve) => setTimeout(() => resolve(this.ownTimers--), wait));
  }

  pause(pace: Pace, index: number): Task<unknown> {
    const wait = pace[index % pace.length];
    if (typeof wait === "number") return Task.sleep(wait);
    return wait === "now" ? Task.ok() : Task.try(() => Promise.resolve()).orThrow();
  }

  /** Holds a resource until the scope ends. Releasing it takes as long as an item does. */
  hold(id: string, pace: Pace, released: () => void = () => undefined) {
    const acquire = Task.ok().map(() => this.unreleased++);
    return Task.use(acquire, () =>
      this.pause(pace, 1).map(() => {
        this.unreleased--;
        this.point(id);
        released();
      }),
    );
  }
}
