import { cancel } from "./cancellation.js";
import type { Fiber } from "./fiber.js";

interface Link {
  readonly fibers: Set<Fiber>;
  readonly listener: () => void;
}

/** All the runs on a signal share one listener. A second copy of the package merely adds its own. */
const links = /* @__PURE__ */ new WeakMap<AbortSignal, Link>();

/** The platform's own AbortError. React Native's AbortController has no reasons, so there it is an ordinary Error. */
export function defaultReason(): unknown {
  const controller = new AbortController();
  controller.abort();
  return controller.signal.reason ?? Object.assign(new Error("Aborted"), { name: "AbortError" });
}

/** Cancels a whole fiber for someone outside it. Its scheduler must be listening. */
export function cancelWith(fiber: Fiber, reason?: unknown): void {
  cancel(fiber, fiber.cancelled(reason));
}

/** The one link to an AbortSignal: it cancels the fiber on abort, and lets go when the fiber ends. */
export function linkToSignal(fiber: Fiber, signal: AbortSignal): void {
  fiber.scheduler.listen();
  if (signal.aborted) {
    cancelWith(fiber, signal.reason);
    return;
  }
  const { fibers, listener } = links.get(signal) ?? listenTo(signal);
  const { onEnd } = fiber;
  fibers.add(fiber);
  fiber.onEnd = (outcome) => {
    fibers.delete(fiber);
    if (fibers.size === 0) {
      links.delete(signal);
      signal.removeEventListener("abort", listener);
    }
    onEnd?.(outcome, fiber);
  };
}

function listenTo(signal: AbortSignal): Link {
  const fibers = new Set<Fiber>();
  const link = { fibers, listener: () => fibers.forEach((fiber) => cancelWith(fiber, signal.reason)) };
  links.set(signal, link);
  signal.addEventListener("abort", link.listener);
  return link;
}
