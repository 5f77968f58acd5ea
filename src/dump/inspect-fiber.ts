import type { Block } from "../runtime/block.js";
import type { CleaningUp } from "../runtime/cleanup.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Frame } from "../runtime/frame.js";
import type { Timeout } from "../runtime/timeout.js";

interface FramesByName {
  block: Block;
  cleanup: CleaningUp;
  timeout: Timeout;
}

/** Frames are told apart by name, because they may be of the other build. */
const is = <Name extends keyof FramesByName>(frame: Frame, name: Name): frame is Frame & FramesByName[Name] =>
  frame.name === name;

/** A line of text, or a block. Finding a block's place takes microseconds, so only those that are shown are asked. */
export type Entry = string | Block;

/** What one fiber is in the middle of, outermost first. */
export function entriesOf(fiber: Fiber): Entry[] {
  const { wait, cancellations } = fiber;
  const cancelled =
    cancellations && new Set<unknown>(cancellations.map((due) => due?.boundary).filter(Boolean));
  const entries: Entry[] = [wait ? `waits for ${wait.name}` : "is running"];
  for (let frame = fiber.top; frame; frame = frame.below) {
    if (is(frame, "block")) entries.push(frame);
    if (cancelled?.delete(frame)) entries.push("[cancelled]");
    const mark = markOf(frame);
    if (mark) entries.push(mark);
  }
  // What is left is the cancellation of the whole fiber, whose boundary is no frame.
  if (cancelled?.size) entries.push("[cancelled]");
  return entries.reverse();
}

function markOf(frame: Frame): string | undefined {
  if (is(frame, "timeout")) return `[timeout of ${frame.ms} ms]`;
  if (is(frame, "block")) return frame.state === "closing" ? "[cleaning up]" : undefined;
  if (is(frame, "cleanup")) {
    const { length } = frame.pending;
    return length > 0 ? `[cleaning up, ${length} more to come]` : "[cleaning up]";
  }
  return frame.name === "shield" ? "[shielded]" : undefined;
}

/** A group keeps its idle members, and a scope its finished forks that have a `stop`. */
const isBusy = (fiber: Fiber): boolean => !!(fiber.wait ?? fiber.top);

export const membersOf = (fiber: Fiber): Fiber[] => fiber.wait?.members?.filter(isBusy) ?? [];

/** Adds the forks of a fiber's scopes to a list, except those that are members of its wait. */
export function addForksOf(fiber: Fiber, forks: Fiber[]): void {
  for (let { scope } = fiber; scope?.owner === fiber; scope = scope.parent) {
    for (const { fork } of scope.held ?? []) if (fork && isBusy(fork)) forks.push(fork);
  }
  // A closing scope has left that chain. Its forks with no `stop` are the members of its wait, or have ended.
  for (let frame = fiber.top; frame; frame = frame.below) {
    if (!is(frame, "cleanup")) continue;
    for (const { fork, cleanup } of frame.work.held ?? []) {
      if (fork && cleanup && isBusy(fork)) forks.push(fork);
    }
  }
}
