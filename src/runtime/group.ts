import { ok } from "../result/result.js";
import { cancel } from "./cancellation.js";
import { cleanUpAfter } from "./cleanup.js";
import type { Fiber } from "./fiber.js";
import type { Next } from "./instruction.js";
import { combine, type Outcome, type Settled } from "./outcome.js";
import type { Job } from "./scheduler.js";
import { type Scope, UNLESS_CANCELLED } from "./scope.js";
import { type Items, type Reader, Source } from "./source.js";
import type { Wait } from "./wait.js";

/** What makes one combinator differ from another. */
export interface Policy {
  /** Turns an item into the work of a member. */
  start(item: unknown, index: number, member: Fiber): Next;
  /** Takes a member's Result, and tells whether it ends the group. */
  ends(result: Settled, index: number): boolean;
  /** The outcome if none of the `count` members ended the group. */
  finish(count: number): Settled;
}

/** Runs members concurrently for a waiting parent. As a job, it takes one turn: it starts a member, or ends. */
export class Group implements Job, Wait, Reader {
  after: Job | undefined = undefined;
  /** One fiber for each slot that has been needed. An idle one takes the next item. */
  readonly members: Fiber[] = [];
  ending: Outcome | undefined = undefined;
  readonly #parent: Fiber;
  /** An array is read by index, because that is faster. */
  readonly #source: unknown[] | Source;
  readonly #limit: number;
  /** The scope that members hand over to. With none, each item is its own. */
  readonly #scope: Scope | undefined;
  readonly #policy: Policy;
  /** The idle members are linked through `after`: an array would shrink and grow again with every item. */
  #idle: Fiber | undefined;
  #running = 0;
  #started = 0;
  #queued = false;
  #exhausted = false;
  /** Whether the parent's cancellation has cost the group a member or an item. */
  #cutShort = false;

  constructor(
    readonly name: string,
    parent: Fiber,
    items: Items,
    limit: number,
    scope: Scope | undefined,
    policy: Policy,
  ) {
    this.#parent = parent;
    this.#source = Array.isArray(items) ? items : new Source(name, items, this);
    this.#limit = limit;
    this.#scope = scope;
    this.#policy = policy;
    parent.wait = this;
    this.#queueTurn();
  }

  cancel(): void {
    this.#queueTurn();
  }

  run(): void {
    const source = this.#source;
    const parent = this.#parent;
    this.#queued = false;
    if (parent.wait !== this) return;
    if (Array.isArray(source) && this.#started >= source.length) this.#exhausted = true;
    const isOver = this.#exhausted || this.ending;
    if (parent.deadline && !isOver && this.#started > 0) parent.deadline.poll();

    if (isOver || parent.cancellation) {
      if (this.#running === 0) this.#finish();
    } else if (this.#running < this.#limit) {
      if (Array.isArray(source)) this.#start(source);
      else if (!source.pulling) {
        source.pull();
        parent.track?.(source.pulling);
      }
    }
  }

  onItem(item: unknown): void {
    this.#queueTurn();
    if (this.ending || this.#parent.cancellation) this.#cutShort = true;
    else this.#start(undefined, item);
  }

  onEnd(): void {
    this.#exhausted = true;
    this.#queueTurn();
  }

  onThrow(cause: unknown): void {
    const parent = this.#parent;
    // After a cancellation, a pull is a step that was left behind.
    if (parent.cancellation && (this.#source as Source).pulling) this.#cutShort = true;
    else this.#end(parent.defect(cause));
    this.onEnd();
  }

  afterWaiting(): void {
    this.#parent.scheduler.drain();
  }

  #queueTurn(): void {
    if (!this.#queued) this.#parent.scheduler.push(this);
    this.#queued = true;
  }

  /** Starts the next item of an array, which is read here because a getter may throw, or else `item`. */
  #start(array: unknown[] | undefined, item?: unknown): void {
    const member = this.#idle ?? this.#addMember();
    this.#idle = member.after as Fiber | undefined;
    const index = (member.index = this.#started++);
    member.scope = this.#scope;
    if (this.#scope) member.openScope(UNLESS_CANCELLED);
    if (++this.#running < this.#limit) this.#queueTurn();
    let work: Next;
    try {
      work = this.#policy.start(array ? array[index] : item, index, member);
    } catch (cause) {
      work = member.defect(cause);
    }
    member.execute(work);
  }

  #addMember(): Fiber {
    const member = this.#parent.spawn(this.members[0]?.onEnd ?? this.#memberEnded.bind(this));
    this.members.push(member);
    return member;
  }

  #memberEnded(outcome: Outcome, member: Fiber): void {
    member.after = this.#idle;
    this.#idle = member;
    this.#running--;
    if (!outcome.halted) {
      if (!this.ending && this.#policy.ends(outcome, member.index)) this.#end(outcome);
    } else if (outcome.defects) this.#end(outcome);
    else this.#cutShort = true;
    this.#queueTurn();
  }

  #end(outcome: Outcome): void {
    if (!this.ending && this.#running > 0) {
      const halt = this.#parent.cancelled();
      for (const member of this.members) cancel(member, halt);
    }
    this.ending = combine(this.ending, outcome);
  }

  #finish(): void {
    const parent = this.#parent;
    const source = this.#source;
    const complete = this.#exhausted && !this.#cutShort;
    // In a frame, so that a throw from the policy is a defect, and a cancellation does not skip the closing.
    parent.observe(() => {
      const outcome =
        this.ending ??
        (parent.cancellation && !complete ? parent.cancellation.halt : this.#policy.finish(this.#started));
      return this.#exhausted || Array.isArray(source)
        ? outcome
        : cleanUpAfter(parent, outcome, () => source.close());
    });
    parent.resume(ok());
  }
}
