import { ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  abortError,
  after,
  begin,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  failuresOf,
  job,
  log,
  mark,
  note,
  okExit,
  OTHER_BUG,
  record,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  unhandledDuring,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const forkAndJoin = (child: Task<unknown, unknown>, between: Task<unknown, unknown> = Task.ok()) =>
  Task.gen(function* () {
    const running = yield* child.fork();
    yield* between;
    return running.join();
  });

describe("fork", () => {
  it("begins at once, goes on until its first wait, and then runs beside the body", async () => {
    const run = begin(forkAndJoin(job("child", 10), job("body", 10)).finally(note("end")));
    expect(log).toEqual(["child@0", "body@0"]);
    expect([await run.finish(), log.at(-1)]).toEqual([okExit("child"), "end@10"]);
  });

  it("keeps its Err for join, and drops it if nobody joins", async () => {
    expect(await exitOf(forkAndJoin(Task.err("bad"), after(5, mark("body"))))).toEqual(errExit("bad"));
    expect(log).toEqual(["body@5"]);
    expect(await exitOf(blockOf(Task.err("bad").fork(), Task.sleep(5)))).toEqual(okExit());
  });

  it("can be cancelled alone", async () => {
    const block = Task.gen(function* () {
      const child = yield* job("child", 100).fork();
      const exit = yield* Task.try(() => child.cancel(STOP));
      return after(1, ok(exit));
    });
    expect(await exitOf(block)).toEqual(okExit(cancelledExit()));
  });

  it("is cancelled with an AbortError when its scope ends", async () => {
    const child = (await Task.never().fork().run()).unwrap();
    expect(await child.exit).toEqual(cancelledExit(abortError()));
  });
});

describe("a cancellation and a fork", () => {
  it("reaches the child when it reaches the body, not after the body's cleanup", async () => {
    await cancelAt(
      1,
      blockOf(Task.never().onCancel(record).fork(), blockOf(job("inner", 100).fork(), job("body", 100))),
    );
    expect(log.slice(0, 3)).toEqual(["inner@0", "body@0", STOP]);
    expect(log.slice(3).sort()).toEqual(["body stopped@6", "inner stopped@6"]);
  });

  it("does not reach the child while the body is shielded", async () => {
    await cancelAt(1, blockOf(job("child", 100).fork(), Task.sleep(10).shield(), Task.never()));
    expect(log).toEqual(["child@0", "child stopped@15"]);
  });

  it("lets a shielded join finish", async () => {
    await cancelAt(
      1,
      blockOf(
        job("child", 10)
          .fork()
          .andThen((child) => child.join().tap(record).shield()),
      ),
    );
    expect(log).toEqual(["child@0", "child"]);
  });

  it("is a plain cancellation to a body that is joining", async () => {
    expect(await cancelAt(1, forkAndJoin(Task.never()))).toEqual(cancelledExit());
  });

  it("comes from a timeout around the block", async () => {
    expect(await exitOf(forkAndJoin(Task.never().onCancel(record)).timeout(5))).toEqual(errExit(timedOut(5)));
    expect(log).toEqual([timedOut(5)]);
  });

  it("reaches the child of a member that loses a race", async () => {
    await exitOf(
      blockOf(Task.race([job("child", 100).fork().and(Task.never()), Task.sleep(1)]), Task.sleep(9)),
    );
    expect(log).toEqual(["child@0", "child stopped@6"]);
  });
});

describe("a fork's defect", () => {
  it("cancels the body and its siblings, and fails the scope after their cleanup", async () => {
    const block = blockOf(
      Task.defer(record),
      job("sibling", 100).fork(),
      after(10, crash()).fork(),
      job("body", 100),
    );
    expect(await exitOf(block)).toEqual(thrownExit());
    expect(log.slice(2, 4).sort()).toEqual(["body stopped@15", "sibling stopped@15"]);
    expect(log.slice(4)).toEqual([thrownExit()]);
  });

  it("stops the body at its next Task when it comes at once", async () => {
    expect([await exitOf(blockOf(crash().fork(), mark("body"))), log]).toEqual([thrownExit(), []]);
  });

  it("fails the run when there is no block", async () => {
    expect(await exitOf(after(1, crash()).fork().and(Task.never()).catchThrown())).toEqual(thrownExit());
  });

  it("counts once, also when the body joins it under a shield", async () => {
    expect(await exitOf(forkAndJoin(after(1, crash())))).toEqual(thrownExit());
    const shielded = blockOf(
      after(1, crash())
        .fork()
        .andThen((child) => child.join().shield()),
    );
    expect(await exitOf(shielded)).toEqual(thrownExit());
    const both = blockOf(
      Task.defer(thrower(OTHER_BUG)),
      after(1, crash())
        .fork()
        .andThen((child) => child.join().finally(thrower("third")).shield()),
    );
    expect(failuresOf(await exitOf(both))).toEqual([BUG, "third", OTHER_BUG]);
  });

  it("can be caught only outside the block, where the run goes on", async () => {
    const block = Task.gen(function* () {
      try {
        const child = yield* after(1, crash()).fork();
        yield* child.join().catchThrown(note("catchThrown"));
      } catch {
        record("catch");
      }
    });
    const task = block.catchThrown((cause) => cause).orElse((cause) => after(5, ok(cause)));
    expect([await exitOf(task), log]).toEqual([okExit(BUG), []]);
  });

  it("leaves the forks of an outer scope running", async () => {
    const inner = blockOf(after(1, crash()).fork(), Task.never()).catchThrown().result();
    expect(await exitOf(forkAndJoin(after(10, ok("outer")), inner))).toEqual(okExit("outer"));
  });

  it("cannot be caught in an inner block either", async () => {
    const inner = blockOf(Task.never()).catchThrown().or(mark("recovered"));
    expect([await exitOf(blockOf(after(1, crash()).fork(), inner)), log]).toEqual([thrownExit(), []]);
  });

  it("waits for a shielded step of the body, and beats its Ok", async () => {
    expect(await exitOf(blockOf(after(1, crash()).fork(), after(10, mark("done")).shield()))).toEqual(
      thrownExit(),
    );
    expect(log).toEqual(["done@10"]);
  });

  it("is no unhandled rejection", async () => {
    expect(await unhandledDuring(() => exitOf(blockOf(crash().fork())))).toEqual([]);
  });
});
