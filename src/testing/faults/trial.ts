import { dump } from "../../dump/index.js";
import type { Fiber } from "../../runtime/fiber.js";
import type { Work } from "../../runtime/instruction.js";
import type { Exit } from "../../runtime/types.js";
import { Running, Watch } from "../../task/running.js";
import { primitive } from "../../task/task.js";
import type { Running as PublicRunning } from "../../task/types.js";
import { type Fault, type Kind, placeOf, type Point } from "./fault.js";
import type { Plan } from "./plans.js";
import { type Probe, ProbedFiber } from "./probed-fiber.js";
import { realNow, startRealTimer } from "./real-time.js";

/** A run that never lets a timer fire is stopped by looking at the clock, once in this many turns. */
const POLL_EVERY = 10_000;

/** How a run that did not end in time stood. */
interface Hung {
  readonly kind: "hung";
  readonly dump: string;
}

/** One run of the user's Task, with at most one fault. */
export class Trial implements Probe {
  /** The fault that the plan chose, once the run has come to it. */
  landed: Fault | undefined;

  #hung: Hung | undefined;
  readonly #watch = new Watch(ProbedFiber.root(this), primitive);
  readonly #running = new Running(this.#watch);
  readonly #pending = new Set<object>();
  #turns = 0;
  #due = Infinity;
  #onTimeout: (() => void) | undefined;
  #onSettled: (() => void) | undefined;
  #isRunaway = false;

  constructor(
    private readonly plan: Plan,
    private readonly timeout: number,
  ) {}

  /** Runs the Task, and then waits for what it has left behind. */
  async run(task: Work): Promise<Exit | Hung> {
    await this.#withinTimeout((done) => {
      void this.#running.exit.then(done);
      this.#watch.fiber.beginTworailRun(task);
    });
    if (this.#hung) return this.#hung;
    if (this.#pending.size > 0) await this.#withinTimeout((done) => (this.#onSettled = done));
    return this.#running.exit;
  }

  faultAt(point: Point, fiber: Fiber): Kind | undefined {
    const kind = this.#followsPlan ? this.plan.faultAt(point) : undefined;
    if (kind) this.landed = { kind, point, place: placeOf(fiber) };
    return kind;
  }

  onBegin(point: Point, kinds: Kind[], fiber: Fiber): void {
    if (this.#followsPlan) this.plan.onBegin?.(point, kinds, fiber);
  }

  cancel(): void {
    void this.#running.cancel();
  }

  isRunaway(): boolean {
    if (++this.#turns % POLL_EVERY === 0 && realNow() > this.#due) {
      // The first time, the run is cancelled. If it spins on after that, it is shielded, and must be stopped.
      if (this.#onTimeout) this.#onTimeout();
      else this.#isRunaway = true;
    }
    return this.#isRunaway;
  }

  setPending(work: object, isPending: boolean): void {
    if (isPending) this.#pending.add(work);
    else if (this.#pending.delete(work) && this.#pending.size === 0) this.#onSettled?.();
  }

  /** Abandoned work goes on after the run has ended, where no fault could change anything. */
  get #followsPlan(): boolean {
    return !this.landed && !this.#watch.outcome && !this.#hung;
  }

  #withinTimeout(start: (done: () => void) => void): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => {
        stopTimer();
        resolve();
      };
      const expire = (this.#onTimeout = () => {
        this.#onTimeout = undefined;
        if (!this.#watch.outcome) this.#giveUp();
        done();
      });
      const stopTimer = startRealTimer(this.timeout, expire);
      this.#due = realNow() + this.timeout;
      start(done);
    });
  }

  #giveUp(): void {
    // The class and the public type differ only in what they know of the value and the error.
    this.#hung = { kind: "hung", dump: dump(this.#running as unknown as PublicRunning<unknown, unknown>) };
    // So that its timers do not keep the process alive.
    this.cancel();
  }
}
