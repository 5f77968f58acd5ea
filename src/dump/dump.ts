import type { TaskGroup } from "../coordination/task-group.js";
import { INSPECT } from "../core/kind.js";
import { misuse } from "../core/misuse.js";
import { PROTOCOL } from "../runtime/instruction.js";
import type { Running as LiveRunning } from "../task/running.js";
import type { Running } from "../task/types.js";
import { render } from "./render.js";
import { Survey } from "./survey.js";

/**
 * Says where a run is waiting, or each run of a group, as a tree in text. It changes nothing in the run.
 *
 * Each waiting block is listed with the place of its `yield*`, outermost first, and then what the innermost waits
 * for. Equal siblings fold into one with a count, and the text stays under 200 lines. It is meant for people: its
 * wording may change in any release.
 *
 * @example
 * ```ts
 * const running = Task.forEach([1, 2, 3], () => Task.sleep(5_000), { concurrency: 2 }).start();
 * console.log(dump(running));
 * // Running (running)
 * //   waits for Task.forEach
 * //   2 × member
 * //     waits for a sleep of 5000 ms
 * await running.cancel();
 * dump(running); // => "Running (cancelled)"
 * ```
 */
export function dump(target: Running<unknown, unknown> | TaskGroup): string {
  // The public types hide these members, and a caller in JavaScript may pass anything.
  const { protocol, watch, runs } = Object(target) as Partial<LiveRunning & TaskGroup>;
  if (protocol === PROTOCOL && runs) {
    const children = new Survey().fold("run", runs().keys());
    return render(`TaskGroup (${runs().size} running)`, { text: "", children });
  }
  if (protocol === PROTOCOL && watch) {
    const { fiber, outcome } = watch();
    const title = (target as unknown as LiveRunning)[INSPECT]();
    return outcome ? title : render(title, new Survey().branchOf(fiber));
  }
  const ofAnotherRelease = typeof (Object(target) as Partial<TaskGroup>).cancel === "function";
  throw misuse(
    "dump",
    "a Running or a TaskGroup of this release of tworail",
    target,
    ofAnotherRelease
      ? "If it is of another release, use the dump of the copy that made it."
      : "Pass what task.start() gives, or run the task in a TaskGroup and pass that.",
  );
}
