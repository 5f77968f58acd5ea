import { checkFunction } from "../core/misuse.js";
import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next, Work } from "../runtime/instruction.js";
import { fail, type Scope, UNLESS_CANCELLED } from "../runtime/scope.js";
import { cancelWith } from "../runtime/signal.js";
import { runEffect } from "../runtime/step.js";
import { timedOut } from "../runtime/timed-out.js";
import { startTimer } from "../runtime/timer.js";
import { afterwards } from "../runtime/wait.js";
import { checkedOptions, checkedTime } from "./arguments.js";
import { Running, type ToTask, Watch } from "./running.js";

/** How a fork that finishes its work is ended. */
export interface Draining {
  readonly stop: () => unknown;
  readonly grace: number;
}

export function checkedDraining(options: unknown): Draining {
  const { stop, grace = Infinity } = checkedOptions("fork", "stop: () => …", options);
  return {
    stop: checkFunction("fork", stop as Draining["stop"]),
    grace: checkedTime("fork", "grace", grace),
  };
}

/** The scope that a fork is in. Its scope sets this anew as it closes. */
const scopeOf = (fork: Fiber): Scope => fork.forkedIn as Scope;

export function beginFork(parent: Fiber, task: Work, toTask: ToTask, draining?: Draining): Next {
  const fork = parent.spawn();
  const watch = new Watch(fork, toTask);
  watch.claim();
  fork.onEnd = (outcome) => {
    // The scope is told first, so that a defect has cancelled those who would join the fork.
    scopeOf(fork).forkEnded(held, outcome);
    watch.ended(outcome);
  };
  const cleanup = draining && (() => toTask((fiber) => drain(fiber, watch, draining)));
  const held = (fork.forkedIn = parent.nearestScope()).hold(parent, { fork, cleanup });
  // The scheduler runs its newest job first, so the fork begins before the parent goes on.
  parent.resume(ok(new Running(watch)));
  fork.resume(task);
  return undefined;
}

/** Calls `stop`, and waits for the fork. Its defects reach its scope by themselves. */
function drain(fiber: Fiber, watch: Watch, { stop, grace }: Draining): Next {
  const fork = watch.fiber;
  const expire = (): void => {
    if (watch.outcome) return;
    const error = timedOut(fork, grace);
    fail(scopeOf(fork), fork.defect(error));
    cancelWith(fork, error);
  };
  afterwards(fiber, startTimer(grace, expire));
  fiber.observe((_, stopped) => {
    // If `stop` failed, nothing else would end the fork.
    if (!stopped.ok && !watch.outcome) cancelWith(fork);
    fiber.observe(() => stopped);
    return watch.join() as Work;
  });
  return runEffect(fiber, stop());
}

export function beginAbandonable(parent: Fiber, task: Work): Next {
  const child = parent.spawn((outcome) => {
    if (child.parent && !parent.cancellation) parent.resume(outcome);
  });
  child.scope = parent.nearestScope();
  const scope = child.openScope(UNLESS_CANCELLED);
  parent.wait = {
    name: "abandonable",
    members: [child],
    cancel(_, halt) {
      // From here on the child is on its own, and hands nothing over.
      child.parent = scope.terms = undefined;
      parent.resume(halt);
    },
  };
  // What it ends with is dropped, so not even a timeout keeps its late Ok.
  child.afterOk((_, value) => ok(value));
  child.resume(task);
  return undefined;
}
