import { dropRejection } from "../core/misuse.js";
import { ok } from "../result/result.js";
import { cancel } from "./cancellation.js";
import { Fiber, type Wait } from "./fiber.js";
import type { Next, Outcome, Settled } from "./instruction.js";
import { combine } from "./outcome.js";
import type { Job } from "./scheduler.js";
import { cleanUpAfter, type Scope } from "./scope.js";

/** An array, read by index because that is faster, or an iterator that is already open. */
export type Source = unknown[] | Iterator<unknown> | AsyncIterator<unknown>;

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
export class Group implements Job, Wait {
  readonly #parent: Fiber;
  readonly #source: Source;
  readonly #isAsync: boolean;
  readonly #limit: number;
  /** The members' scope. With none, each item is its own. */
  readonly #scope: Scope | undefined;
  readonly #policy: Policy;
  after: Job | undefined = undefined;
  /** One fiber for each slot that has been needed. An idle one takes the next item. */
  readonly members: Fiber[] = [];
  /** The idle ones are linked through `after`: an array would shrink and grow again with every item. */
  #idle: Fiber | undefined;
  #running = 0;
  #started = 0;
  #queued = false;
  #pulling = false;
  #exhausted = false;
  /** Whether the parent's cancellation has cost the group a member. */
  #cutShort = false;
  #ending: Outcome | undefined;

  constructor(
    parent: Fiber,
    source: Source,
    isAsync: boolean,
    limit: number,
    scope: Scope | undefined,
    policy: Policy,
  ) {
    this.#parent = parent;
    this.#source = source;
    this.#isAsync = isAsync;
    this.#limit = limit;
    this.#scope = scope;
    this.#policy = policy;
    parent.wait = this;
    this.#queueTurn();
  }

  interrupt(): void {
    this.#queueTurn();
  }

  run(): void {
    const source = this.#source;
    const parent = this.#parent;
    const running = this.#running;
    this.#queued = false;
    if (parent.wait !== this) return;
    if (Array.isArray(source) && this.#started >= source.length) this.#exhausted = true;

    if (this.#exhausted || this.#ending || parent.stop) {
      if (running === 0) this.#finish();
    } else if (running < this.#limit && !this.#pulling) {
      try {
        if (Array.isArray(source)) this.#start(source[this.#started]);
        else if (this.#isAsync) this.#pull(source as AsyncIterator<unknown>);
        else this.#receive(source.next() as IteratorResult<unknown>);
      } catch (cause) {
        this.#sourceFailed(cause);
      }
    }
  }

  #queueTurn(): void {
    if (!this.#queued) this.#parent.scheduler.push(this);
    this.#queued = true;
  }

  #pull(source: AsyncIterator<unknown>): void {
    const parent = this.#parent;
    const then = (act: (answer: never) => void) => (answer: unknown) => {
      this.#pulling = false;
      try {
        if (parent.wait === this) act(answer as never);
      } catch (cause) {
        this.#sourceFailed(cause);
      }
      parent.scheduler.drain();
    };
    void Promise.resolve(source.next()).then(
      then((step) => this.#receive(step)),
      // After a cancellation, a pull is a step that was left behind.
      then((cause) => (parent.stop ? this.#queueTurn() : this.#sourceFailed(cause))),
    );
    this.#pulling = true;
  }

  #receive(step: IteratorResult<unknown>): void {
    this.#queueTurn();
    if (step.done) this.#exhausted = true;
    else if (!this.#ending && !this.#parent.stop) this.#start(step.value);
  }

  #sourceFailed(cause: unknown): void {
    this.#exhausted = true;
    this.#end(this.#parent.defect(cause));
    this.#queueTurn();
  }

  #start(item: unknown): void {
    const member = this.#idle ?? this.#addMember();
    this.#idle = member.after as Fiber | undefined;
    member.index = this.#started++;
    member.scope = this.#scope;
    if (++this.#running < this.#limit) this.#queueTurn();
    let work: Next;
    try {
      work = this.#policy.start(item, member.index, member);
    } catch (cause) {
      work = member.defect(cause);
    }
    member.execute(work);
  }

  #addMember(): Fiber {
    const member = new Fiber(this.#parent.scheduler, this.members[0]?.onEnd ?? this.#memberEnded.bind(this));
    this.members.push(member);
    return member;
  }

  #memberEnded(outcome: Outcome, member: Fiber): void {
    if (member.watchers) handOverWatchers(member, this.#scope && this.#parent);
    member.after = this.#idle;
    this.#idle = member;
    this.#running--;
    if (!outcome.op) {
      if (!this.#ending && this.#policy.ends(outcome, member.index)) this.#end(outcome);
    } else if (outcome.defects) this.#end(outcome);
    else this.#cutShort = true;
    this.#queueTurn();
  }

  #end(outcome: Outcome): void {
    if (!this.#ending && this.#running > 0) {
      const halt = this.#parent.cancellation();
      for (const member of this.members) cancel(member, halt);
    }
    this.#ending = combine(this.#ending, outcome);
  }

  #finish(): void {
    const parent = this.#parent;
    const source = this.#source;
    const pulling = this.#pulling;
    const complete = this.#exhausted && !this.#cutShort;
    parent.handle(() => {
      const outcome =
        this.#ending ?? (parent.stop && !complete ? parent.stop.halt : this.#policy.finish(this.#started));
      if (this.#exhausted || Array.isArray(source)) return outcome;
      // An async generator puts `return` behind a pending pull, which may never be answered.
      const close = (): unknown => (pulling ? dropRejection(source.return?.()) : source.return?.());
      return cleanUpAfter(parent, outcome, close, undefined);
    });
    parent.resume(ok());
  }
}

/** A signal from `Task.signal` lasts as long as its scope, which can outlive the member that asked for it. */
export function handOverWatchers(member: Fiber, parent: Fiber | undefined): void {
  if (parent) for (const watcher of member.watchers ?? []) (parent.watchers ??= []).push(watcher);
  member.watchers = undefined;
}
