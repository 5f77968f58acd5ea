import { ok } from "../result/result.js";
import { Handle, type ToTask } from "./running.js";
import { Fiber, type Wait } from "../runtime/fiber.js";
import { handOverWatchers } from "../runtime/group.js";
import type { Next, Work } from "../runtime/instruction.js";
import { ProvisionalScope } from "../runtime/provisional-scope.js";
import { scopeOf } from "../runtime/scope.js";

export function startFork(parent: Fiber, task: Work, toTask: ToTask): Next {
  const link = { scope: scopeOf(parent) };
  const child = new Fiber(parent.scheduler);
  (link.scope.forks ??= new Map()).set(child, link);
  // The later of the two runs first, so the child begins before the parent goes on.
  parent.resume(ok(new Handle(child, toTask, (outcome) => link.scope.forkEnded(child, outcome))));
  child.resume(task);
  return undefined;
}

export function startAbandonable(parent: Fiber, task: Work): Next {
  const child = new Fiber(parent.scheduler, (outcome) => {
    if (parent.wait !== wait || parent.stop) return;
    handOverWatchers(child, parent);
    parent.resume(outcome);
  });
  const wait: Wait = { members: [child], interrupt: (_, halt) => parent.resume(halt) };
  parent.wait = wait;
  child.scope = scopeOf(parent);
  new ProvisionalScope(child, () => !child.stop);
  // What it ends with is dropped, so not even a timeout keeps its late Ok.
  child.chain((success) => success);
  child.resume(task);
  return undefined;
}
