import { err, ok, Semaphore, Task, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
import {
  advance,
  begin,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  job,
  log,
  okExit,
  queue,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("Semaphore", () => {
  it.each([
    [1, ["a@0", "b@10", "c@20", "d@30"]],
    [3, ["a@0", "b@0", "c@0", "d@10"]],
    [Infinity, ["a@0", "b@0", "c@0", "d@0"]],
  ])("shares %d permits between runs, first come, first served", async (permits, starts) => {
    expect(await queue(new Semaphore(permits), "abcd").d?.finish()).toEqual(okExit("d"));
    expect(log).toEqual(starts);
  });

  it.each<[string, TaskLike, unknown]>([
    ["an Ok", ok(1), okExit(1)],
    ["an Err", err("bad"), errExit("bad")],
    ["a defect", crash(), thrownExit()],
    ["a cancellation", Task.never(), cancelledExit()],
  ])("gets its one permit back after %s", async (_name, task, exit) => {
    const semaphore = new Semaphore(1);
    expect(await cancelAt(0, semaphore.guard(task))).toEqual(exit);
    await queue(semaphore, "ab").b?.finish();
    await queue(semaphore, "cd").d?.finish();
    expect(log).toEqual(["a@0", "b@10", "c@20", "d@30"]);
  });

  it("holds the permit until a cancelled holder has cleaned up", async () => {
    const { a } = queue(new Semaphore(1), "ab");
    a?.cancel();
    await a?.finish();
    expect(log).toEqual(["a@0", "a stopped@5", "b@5"]);
  });

  it.each([
    ["b", "cde"],
    ["c", "bde"],
    ["d", "bce"],
  ])("lets the waiter %s leave at once, with no permit", async (leaver, rest) => {
    const semaphore = new Semaphore(1);
    const run = queue(semaphore, "abcd")[leaver];
    run?.cancel();
    await advance();
    expect(run?.exit).toEqual(cancelledExit());
    await queue(semaphore, "e").e?.finish();
    expect(log).toEqual(Array.from("a" + rest, (name, index) => `${name}@${index * 10}`));
  });

  it("passes the permit on when a waiter is cancelled just as it gets it", async () => {
    const semaphore = new Semaphore(1);
    begin(semaphore.guard(Task.sleep(10)).tap(() => b?.cancel()));
    const { b } = queue(semaphore, "bcd");
    expect([await b?.finish(), log]).toEqual([cancelledExit(), ["c@10", "d@20"]]);
  });

  it("does not let a holder that asks again jump the queue", async () => {
    const semaphore = new Semaphore(1);
    const again = begin(semaphore.guard(job("a", 10)).and(semaphore.guard(job("a", 10))));
    queue(semaphore, "b");
    await again.finish();
    expect(log).toEqual(["a@0", "b@10", "a@20"]);
  });

  it("limits the members of one run", async () => {
    const semaphore = new Semaphore(2);
    expect(await exitOf(Task.traverse("abc", (name) => semaphore.guard(job(name, 10))))).toEqual(
      okExit(["a", "b", "c"]),
    );
    expect(log).toEqual(["a@0", "b@0", "c@10"]);
  });
});

describe("several permits at once", () => {
  const take = (semaphore: Semaphore, name: string, permits: number) =>
    begin(semaphore.guard(job(name, 10), { permits }));

  it("lets no small request overtake a large one, and serves all that fit together", async () => {
    const semaphore = new Semaphore(3);
    const runs = [2, 3, 1, 2, 1].map((permits, index) => take(semaphore, "abcde".charAt(index), permits));
    await runs.at(-1)?.finish();
    expect(log).toEqual(["a@0", "b@10", "c@20", "d@20", "e@30"]);
    expect(semaphore.available).toBe(3);
  });

  it("serves those behind a large request when it leaves", async () => {
    const semaphore = new Semaphore(3);
    take(semaphore, "a", 1);
    const large = take(semaphore, "b", 3);
    take(semaphore, "c", 2);
    await advance(4);
    large.cancel();
    await large.finish();
    expect([log, semaphore.available]).toEqual([["a@0", "c@4"], 3]);
  });

  it("counts its waiters, and has nothing available while any wait", async () => {
    const semaphore = new Semaphore(3);
    const counts = () => [semaphore.available, semaphore.waiting];
    take(semaphore, "a", 2);
    expect(counts()).toEqual([1, 0]);
    take(semaphore, "b", 2);
    const last = take(semaphore, "c", 2);
    expect(counts()).toEqual([0, 2]);
    await advance(20);
    expect(counts()).toEqual([1, 0]);
    await last.finish();
    expect(counts()).toEqual([3, 0]);
  });

  it("never runs out of an infinite number", async () => {
    const semaphore = new Semaphore(Infinity);
    take(semaphore, "a", Infinity);
    await take(semaphore, "b", Infinity).finish();
    expect([log, semaphore.available]).toEqual([["a@0", "b@0"], Infinity]);
  });
});
