import { err, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  after,
  begin,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  delay,
  errExit,
  exitOf,
  log,
  okExit,
  record,
  STOP,
  thrower,
  thrownExit,
  useFakeClock,
} from "../support.ts";
import { callbacks } from "./callbacks.ts";

useFakeClock();

describe("a run ends exactly once", () => {
  it("with an Exit of one of four exact shapes", async () => {
    expect(await exitOf(Task.ok(1))).toStrictEqual({ kind: "ok", value: 1 });
    expect(await exitOf(Task.err("bad"))).toStrictEqual({ kind: "err", error: "bad" });
    expect(await exitOf(crash())).toStrictEqual({ kind: "thrown", cause: BUG });
    expect(await cancelAt(1, Task.never())).toStrictEqual({ kind: "cancelled", reason: STOP });
  });

  it.each(callbacks)("with the defect, never hanging, after a throw in %s", async (_name, calling) => {
    const exit = await exitOf(after(1, calling(thrower(BUG))).finally(record));
    expect([exit, log]).toEqual([thrownExit(), [thrownExit()]]);
  });

  it("when an answer, a deadline and two cancellations all land in one turn", async () => {
    const controller = new AbortController();
    const run = begin(Task.sleep(10).timeout(10).finally(record), { signal: controller.signal });
    vi.advanceTimersByTime(10);
    controller.abort(STOP);
    run.cancel("second");
    expect([await run.finish(), log]).toEqual([cancelledExit(), [cancelledExit()]]);
  });

  it("when a thenable answers several times", async () => {
    const then = (resolve: (n: number) => void, reject: (cause: unknown) => void) => {
      resolve(1);
      resolve(2);
      reject(BUG);
    };
    expect([
      await exitOf(
        Task.try(() => ({ then }))
          .tap(record)
          .and(Task.sleep(1)),
      ),
      log,
    ]).toEqual([okExit(), [1]]);
  });

  it("when several members fail in one turn", async () => {
    const shared = delay(1);
    const members = ["a", "b", "c"].map((name) => Task.from(() => shared.then(() => err(name))));
    expect([await exitOf(Task.all(members).finally(record)), log]).toEqual([errExit("a"), [errExit("a")]]);
  });
});
