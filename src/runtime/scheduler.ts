export interface Job {
  /** The job after it in its queue. Linking the jobs themselves spares each run two arrays. */
  after?: Job | undefined;
  run(): void;
}

const alreadyRung = (): void => undefined;

/** Runs fibers in one async context, one at a time and in constant stack. A run has one, and one for each `provide`. */
export class Scheduler {
  /** The run's first scheduler, which keeps what they all share. Runs share nothing. */
  readonly root: Scheduler;
  /** The errors that have been given their callers in this run. */
  declare traced?: WeakSet<Error>;
  /** How many `provide`s it is inside. */
  declare readonly depth?: number;
  /** Newest first, as a call stack would: a child goes on until its first wait before its parent does. */
  private ready: Job | undefined = undefined;
  /** Wake-ups. They get their turn, oldest first, when nothing is ready. */
  inbox: Job | undefined = undefined;
  private ring: (() => void) | undefined = undefined;
  private clock = 1;

  constructor(outer?: Scheduler) {
    this.root = outer?.root ?? this;
    if (outer) this.depth = (outer.depth ?? 0) + 1;
  }

  /** A number that is greater than all before it. It orders scopes, cleanups and failures. */
  tick(): number {
    return ++this.root.clock;
  }

  /** Queues a job from inside another. */
  push(job: Job): void {
    job.after = this.ready;
    this.ready = job;
  }

  /** Queues a wake-up from anywhere. One from outside the run needs an earlier `listen`. */
  post(run: () => void): void {
    this.inbox = { after: this.inbox, run };
    this.ring?.();
    // Node reports each further call of a `resolve`, which is slow: see the Channel benchmark.
    this.ring &&= alreadyRung;
  }

  /**
   * Lets the outside wake the run. A promise callback runs in the context where it was attached, so a promise made
   * here carries the run's `AsyncLocalStorage` store to the wake-up, whoever resolves it.
   */
  listen(): void {
    // A bound method takes half the memory of a closure: see the suspended task benchmarks.
    if (!this.ring) void new Promise<void>((resolve) => (this.ring = resolve)).then(this.wake.bind(this));
  }

  private wake(): void {
    this.ring = undefined;
    this.listen();
    this.drain();
  }

  /** Runs jobs until none is left. Only the start of a run and its own promise callbacks may call it. */
  drain(): void {
    for (let job; (job = this.ready ?? this.admit());) {
      this.ready = job.after;
      job.after = undefined;
      job.run();
    }
  }

  /** Moving the wake-ups over one by one reverses them. */
  private admit(): Job | undefined {
    for (let wakeUp; (wakeUp = this.inbox);) {
      this.inbox = wakeUp.after;
      this.push(wakeUp);
    }
    return this.ready;
  }
}
