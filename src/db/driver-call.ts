import type { Begin } from "./drivers.js";
import { isThenable, misuse } from "./misuse.js";

/** The driver has begun a transaction and called the callback. */
export interface Opened {
  readonly kind: "opened";
  readonly tx: unknown;
}

/** The driver's promise has settled. It is `misused` if it resolved without waiting for the callback. */
export type Ended =
  | { readonly kind: "resolved" }
  | { readonly kind: "rejected"; readonly cause: unknown }
  | { readonly kind: "misused"; readonly error: TypeError };

/** What the callback returns: the driver commits if it resolves. It notes whether the driver ever waited for it. */
class Verdict extends Promise<void> {
  awaited = false;

  override then<A = void, B = never>(
    onValue?: ((value: void) => A | PromiseLike<A>) | null,
    onRejection?: ((cause: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(onValue, onRejection);
  }
}

const ignore = (): void => undefined;

/**
 * One call of a driver's `transaction(callback)`, turned inside out. The callback only hands `tx` over and waits, so
 * that the body can run as part of the caller's run.
 */
export class DriverCall {
  /** Resolves when the driver's promise settles. It never rejects. */
  readonly ended: Promise<Ended>;
  /** How the driver ended, once it has. */
  end: Ended | undefined;

  private readonly where: string;
  private onEnd: (end: Ended) => void = ignore;
  private onChange: (change: Opened | Ended) => void = ignore;
  private verdict: Verdict | undefined;
  /** Settles the verdict, while the callback is waiting for one. */
  private waiting: { resolve(): void; reject(cause: unknown): void } | undefined;
  private begun = false;
  private rollingBack = false;

  constructor(where: string) {
    this.where = where;
    this.ended = new Promise((resolve) => (this.onEnd = resolve));
  }

  /** Calls the driver, and waits until it has opened a transaction or ended. */
  begin(begin: Begin): Promise<Opened | Ended> {
    const change = this.nextChange();
    this.begun = true;
    try {
      const returned = begin((tx) => this.open(tx));
      // A synchronous driver has committed by now, and hands the callback's own promise back.
      if (returned === this.verdict || !isThenable(returned)) this.finish(this.didNotWait());
      else {
        Promise.resolve(returned).then(
          () =>
            this.finish(this.verdict?.awaited && !this.waiting ? { kind: "resolved" } : this.didNotWait()),
          (cause: unknown) => this.finish({ kind: "rejected", cause }),
        );
      }
    } catch (cause) {
      // A throw that follows the callback at once is a synchronous driver's refusal of its promise.
      this.finish(this.verdict ? this.didNotWait({ cause }) : { kind: "rejected", cause });
    }
    return change;
  }

  /** Lets the driver commit. One that retries after a failed commit opens another transaction instead of ending. */
  commit(): Promise<Opened | Ended> {
    if (this.end) return this.ended;
    const change = this.nextChange();
    this.waiting?.resolve();
    this.waiting = undefined;
    return change;
  }

  /** Makes the driver roll back what it has opened or is yet to open, and waits for it to end. */
  async close(): Promise<void> {
    this.rollingBack = true;
    this.waiting?.reject(rollback());
    this.waiting = undefined;
    if (!this.begun || this.end) return;
    // A rollback that fails is not reported: nothing was committed, and the failure that led here matters more.
    const end = await this.ended;
    if (end.kind === "misused" && !this.verdict?.awaited) throw end.error;
  }

  private open(tx: unknown): Promise<void> {
    const refused = this.rollingBack || this.end !== undefined || this.waiting !== undefined;
    const verdict = new Verdict((resolve, reject) => {
      if (refused) reject(rollback());
      else this.waiting = { resolve, reject };
    });
    // A driver that drops the promise must not turn a rollback into an unhandled rejection.
    void Promise.prototype.then.call(verdict, undefined, ignore);
    this.verdict = verdict;
    if (!refused) this.onChange({ kind: "opened", tx });
    return verdict;
  }

  private nextChange(): Promise<Opened | Ended> {
    return new Promise((resolve) => (this.onChange = resolve));
  }

  private finish(end: Ended): void {
    this.end = end;
    this.onEnd(end);
    this.onChange(end);
  }

  private didNotWait(options?: ErrorOptions): Ended {
    const error = misuse(
      this.where,
      "a driver that waits for its callback's promise before it commits",
      this.verdict ? "one that did not wait" : "one that ended without calling the callback",
      this.verdict?.awaited
        ? "Return an Ok or an Err from the body, and do not call tx.commit() or tx.rollback()."
        : "Use an asynchronous driver: a synchronous one cannot hold a transaction open for a Task.",
      options,
    );
    return { kind: "misused", error };
  }
}

const rollback = (): Error => new Error("The transaction's body did not succeed, so it is rolled back.");
