import { RateLimit, type RateLimitOptions, Semaphore, Task } from "tworail";
import type { Model, Witness } from "./witness.ts";

type AnyTask = Task<unknown, unknown>;

export class SemaphoreModel implements Model {
  private readonly semaphore: Semaphore;
  private readonly waiting = new Set<{ ticket: number; permits: number }>();
  private tickets = 0;
  private latestServed = -1;
  private free: number;
  private readonly witness: Witness;
  private readonly total: number;

  constructor(witness: Witness, total: number) {
    this.witness = witness;
    this.free = this.total = total;
    this.semaphore = new Semaphore(total);
  }

  guard(body: AnyTask, wanted: number): AnyTask {
    const permits = Math.min(wanted, this.total);
    return Task.from(() => {
      const waiter = { ticket: this.tickets++, permits };
      this.waiting.add(waiter);
      const holding = Task.from(() => {
        this.waiting.delete(waiter);
        this.latestServed = Math.max(this.latestServed, waiter.ticket);
        this.witness.check((this.free -= permits) >= 0, "a Semaphore gave out too many permits");
        return body.finally(() => (this.free += permits));
      });
      return this.semaphore.guard(holding, { permits }).finally(() => {
        this.waiting.delete(waiter);
        this.witness.point();
      });
    });
  }

  checkAtRest(): void {
    const { witness, semaphore, waiting, free } = this;
    const [first] = waiting;
    witness.check(semaphore.waiting === waiting.size, "a Semaphore miscounted its waiters");
    witness.check(semaphore.available === (first ? 0 : free), "a Semaphore miscounted its permits");
    witness.check(!first || first.permits > free, "a waiter was left waiting for free permits");
    witness.check(!first || first.ticket > this.latestServed, "a waiter for permits was overtaken");
  }
}

export class RateLimitModel implements Model {
  private readonly rate: RateLimit;
  private readonly waiting = new Set<object>();
  private readonly starts: number[] = [];
  private pausedUntil = 0;
  private readonly witness: Witness;
  private readonly options: RateLimitOptions;

  constructor(witness: Witness, options: RateLimitOptions) {
    this.witness = witness;
    this.options = options;
    this.rate = new RateLimit(options);
  }

  guard(body: AnyTask): AnyTask {
    return Task.from(() => {
      const waiter = {};
      this.waiting.add(waiter);
      const starting = Task.from(() => {
        const [first] = this.waiting;
        this.witness.check(first === waiter, "a waiter for a start was overtaken");
        this.witness.check(this.allowsStart(), "a RateLimit let a Task start too soon");
        this.waiting.delete(waiter);
        this.starts.push(performance.now());
        return body;
      });
      return this.rate.guard(starting).finally(() => this.waiting.delete(waiter));
    });
  }

  pause(ms: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, performance.now() + ms);
    this.rate.pause(ms);
  }

  checkAtRest(): void {
    this.witness.check(
      this.waiting.size === 0 || !this.allowsStart(),
      "a waiter was left waiting for a free start",
    );
  }

  private allowsStart(): boolean {
    const { limit, per } = this.options;
    return performance.now() >= Math.max(this.pausedUntil, (this.starts.at(-limit) ?? -Infinity) + per);
  }
}
