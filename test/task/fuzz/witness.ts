import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";
import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import { type Exit, RateLimit, Semaphore } from "tworail";
import type { Act } from "./program.ts";

/** A stretch of the program with a known end: a scope, a retry's attempt, a group or a timeout. */
export interface Region {
  readonly parent: Region | undefined;
  /** The scope around a scope, where `parent` skips it. */
  readonly enclosing?: Region;
  /** Work inside an abandonable region may outlive what is around it. */
  readonly abandonable?: boolean;
  ended?: boolean;
  abandoned?: boolean;
  /** What it acquired now belongs to its parent. */
  handedOver?: boolean;
  /** Its work was cancelled, so it releases what it acquired itself. */
  cancelled?: boolean;
}

/** Where in the program a callback stands. */
export interface Place {
  readonly scope: Region;
  readonly region: Region;
  /** Inside a cleanup, an acquisition or a shield. */
  readonly shielded: boolean;
  /** The scopes that own the forks around it. */
  readonly forkOwners: Region[];
  /** How many semaphores it holds. Taking them in a fixed order rules out deadlock. */
  readonly permits: number;
  /** The value of the nearest `provide` around it. */
  readonly provided?: object;
}

export class Defect {
  constructor(readonly id: number) {}
}

interface Resource {
  readonly scope: Region;
  releases: number;
  exit?: Exit["kind"] | undefined;
}

export const context = new AsyncLocalStorage<Witness>();

export const provided = new AsyncLocalStorage<object>();

/** What the run is cancelled with. */
export const REASON = { stop: true };

const tracer = new NodeTracerProvider().getTracer("fuzz");

const RATE = { limit: 2, per: 3 };

function* outwards(region: Region | undefined): Generator<Region> {
  for (; region; region = region.parent) yield region;
}

function* scopesOutwards(scope: Region | undefined): Generator<Region> {
  for (; scope; scope = scope.enclosing ?? scope.parent) yield scope;
}

const ownerOf = (scope: Region): Region => (scope.handedOver && scope.parent ? ownerOf(scope.parent) : scope);

export const failuresIn = (cause: unknown): unknown[] =>
  cause instanceof AggregateError ? cause.errors : [cause];

/** Watches one run from inside its callbacks, and notes every broken promise. */
export class Witness {
  readonly faults: string[] = [];
  readonly emitter = new EventEmitter().setMaxListeners(0);
  readonly rateLimit = new RateLimit(RATE);
  readonly starts: number[] = [];
  readonly semaphores = Array.from({ length: 6 }, (_, index) => {
    const permits = 1 + (index % 2);
    return { permits, held: 0, semaphore: new Semaphore(permits) };
  });
  /** Defects that have been thrown, and not yet caught or excused. */
  readonly owed = new Map<unknown, Region>();
  readonly resources: Resource[] = [];
  readonly finalChecks: (() => void)[] = [];
  /** Shields and cleanups in progress. A finished one is dropped at the next timer, which errs on the safe side. */
  readonly shields = new Set<{ scope: Region; over?: boolean }>();
  /** Every callback so far, with its time. */
  readonly history: string[] = [];
  /** The SDK's tracer, with a count of each span's ends. The SDK itself would ignore a second one. */
  readonly tracer = Object.assign(Object.create(tracer) as typeof tracer, {
    startSpan: (...args: Parameters<typeof tracer.startSpan>) => {
      let ends = 0;
      this.finalChecks.push(() => this.check(ends === 1, `a span ended ${ends} times`));
      return Object.assign(tracer.startSpan(...args), { end: () => ends++ });
    },
  });
  points = 0;
  ownTimers = 0;
  abandoned = false;
  readonly #began = performance.now();
  #defects = 0;
  /** Once cancelled: the scopes whose bodies were shielded then, so that their forks may go on. */
  #sheltered: Set<Region> | undefined;

  constructor(private readonly atPoint: (point: number) => void) {}

  check(holds: boolean, fault: string): void {
    if (!holds) this.faults.push(fault);
  }

  noteCancellation(): void {
    this.#sheltered = new Set([...this.shields].flatMap(({ scope }) => [...scopesOutwards(scope)]));
  }

  /** Every callback calls this first. It is where the run cancels itself, and where the callback throws. */
  point(place: Place, what: string, act: Act = "pass"): void {
    this.check(context.getStore() === this, `${what} lost its context`);
    this.check(
      what === "abort" || provided.getStore() === place.provided,
      `${what} saw the wrong provided value`,
    );
    this.history.push(`${what}@${performance.now() - this.#began}`);
    const sheltered = this.#sheltered;
    const mayRun =
      !sheltered ||
      place.shielded ||
      place.forkOwners.some((scope) => sheltered.has(ownerOf(scope)) || sheltered.has(scope));
    this.check(mayRun, `${what} began after the cancellation`);
    for (const region of outwards(place.region)) {
      this.check(!region.ended, `${what} outlived its parent`);
      if (region.abandonable) break;
    }
    this.atPoint(this.points++);
    if (act === "throw") throw this.defect(place);
  }

  defect(place: Place): Defect {
    const defect = new Defect(this.#defects++);
    this.owed.set(defect, place.region);
    return defect;
  }

  caught(cause: unknown): void {
    const failures = failuresIn(cause);
    const defects = failures.filter((failure) => failure instanceof Defect);
    this.check(new Set(defects).size === defects.length, "a defect counted twice");
    this.check(
      !failures.some((failure) => failure instanceof AggregateError),
      "an AggregateError is not flat",
    );
    this.check(!(cause instanceof AggregateError) || failures.length > 1, "a lone defect was wrapped");
    const stray = failures.find((failure) => failure instanceof TypeError || failure instanceof RangeError);
    this.check(!stray, `the runtime threw ${stray?.stack ?? ""}`);
    for (const failure of failures) this.owed.delete(failure);
  }

  acquire(scope: Region): Resource {
    const resource = { scope, releases: 0 };
    this.resources.push(resource);
    return resource;
  }

  release(resource: Resource, exit?: Exit): void {
    resource.releases++;
    resource.exit = exit?.kind;
    const owner = ownerOf(resource.scope);
    const later = this.resources.slice(this.resources.indexOf(resource) + 1);
    const skipped = later.some((other) => other.releases === 0 && ownerOf(other.scope) === owner);
    this.check(!skipped, "a release came out of order");
  }

  /** Once a scope that could have handed its resources on has ended. */
  checkReleased(scope: Region): void {
    if (!scope.cancelled) return;
    for (const { exit } of this.resources.filter((resource) => ownerOf(resource.scope) === scope)) {
      this.check(
        exit === "cancelled" || exit === "thrown",
        `cancelled work left a resource with exit ${String(exit)}`,
      );
    }
  }

  /** A timer of the program's own, which the run does not answer for. */
  after(ms: number, fire: () => void): void {
    if (ms === 0) {
      queueMicrotask(fire);
      return;
    }
    this.ownTimers++;
    setTimeout(() => {
      this.ownTimers--;
      fire();
    }, ms);
  }

  /** Once everything has come to rest. */
  conclude(): void {
    for (const check of this.finalChecks) check();
    for (const region of this.owed.values()) {
      this.check(
        [...outwards(region)].some(({ abandoned }) => abandoned),
        "a defect was lost",
      );
    }
    for (const { releases } of this.resources)
      this.check(releases === 1, `a resource had ${releases} releases`);
    this.check(this.emitter.eventNames().length === 0, "an event listener was left");
    this.starts.forEach((start, index) => {
      this.check(
        start - (this.starts[index - RATE.limit] ?? -Infinity) >= RATE.per,
        "the rate limit was passed",
      );
    });
  }
}
