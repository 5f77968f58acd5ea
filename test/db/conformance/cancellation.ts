import fc from "fast-check";
import { ok, Task } from "tworail";
import { multi, transaction } from "tworail/db";
import { describe, expect, it, vi } from "vitest";
import { deferred, isPending, turn } from "../support/gates.ts";
import { interruptions, startWithTimeout } from "../support/interruptions.ts";
import type { Subject } from "./subject.ts";

export function testCancellation({ db, engine, insert, run, saved }: Subject) {
  describe.each(interruptions)("$way", ({ start, stopped }) => {
    it("while waiting for a connection never runs the body", async () => {
      const release = deferred();
      const held = vi.fn(() => Task.try(() => release.promise));
      const holders = Array.from({ length: engine().connections }, () => transaction(db(), held).run());
      await expect
        .poll(() => held.mock.calls.length, { interval: 5, timeout: 60_000 })
        .toBe(engine().connections);

      const body = vi.fn((tx: unknown) => insert(tx, 1));
      const { exit, interrupt } = start(transaction(db(), body));
      await turn();
      interrupt();
      expect(await isPending(exit)).toBe(true);
      release.resolve();
      expect(await exit).toEqual(stopped);
      await Promise.all(holders);
      expect(body).not.toHaveBeenCalled();
    });

    it.each([
      ["the begin", "begin"],
      ["a query", "insert into items values (2"],
    ])("during %s waits for it, then rolls back", async (_, statement) => {
      const gate = engine().gates.hold(statement);
      const later = vi.fn();
      const { exit, interrupt } = start(
        transaction(db(), (tx) => insert(tx, 1).and(insert(tx, 2)).tap(later)),
      );
      await gate.reached;
      interrupt();
      expect(await isPending(exit)).toBe(true);

      const rollback = engine().gates.hold("rollback");
      gate.release();
      await rollback.reached;
      expect(await isPending(exit)).toBe(true);
      rollback.release();
      expect(await exit).toEqual(stopped);
      expect(later).not.toHaveBeenCalled();
      expect(await saved()).toEqual([]);
    });

    it("during the last query rolls back, although that query succeeds", async () => {
      const gate = engine().gates.hold("insert");
      const { exit, interrupt } = start(transaction(db(), (tx) => insert(tx, 1)));
      await gate.reached;
      interrupt();
      await turn();
      gate.release();
      expect(await exit).toEqual(stopped);
      expect(await saved()).toEqual([]);
    });
  });

  async function interruptCommit(start: typeof startWithTimeout, task: Task<unknown, unknown>) {
    const gate = engine().gates.hold("commit");
    const { exit, interrupt } = start(task);
    await gate.reached;
    interrupt();
    expect(await isPending(exit)).toBe(true);
    gate.release();
    return exit;
  }

  it.each(interruptions)("lets a commit finish after $way", async ({ way, start, stopped }) => {
    const exit = await interruptCommit(
      start,
      transaction(db(), (tx) => insert(tx, 1).and(ok("made"))),
    );
    expect(exit).toEqual(way === "a timeout" ? { kind: "ok", value: "made" } : stopped);
    expect(await saved()).toEqual([1]);
  });

  it("gives a multi's values when a timeout lands during its commit", async () => {
    const steps = multi(db()).step("item", (tx) => insert(tx, 1).and(ok(1)));
    expect(await interruptCommit(startWithTimeout, steps.commit())).toEqual({
      kind: "ok",
      value: { item: 1 },
    });
    expect(await saved()).toEqual([1]);
  });

  it("gives TimedOut when a timeout lands during a commit that fails", async () => {
    const task = transaction(db(), (tx) => insert(tx, 1).and(run(tx, "insert into notes values (2)")));
    expect(await interruptCommit(startWithTimeout, task)).toMatchObject({ error: { _tag: "TimedOut" } });
    expect(await saved()).toEqual([]);
  });

  it("leaves no transaction half written and no connection held after 1,000 random cancellations", async () => {
    // A moment is a point (0 the start, 1 to 4 in the body, 5 a commit), then some microtasks or turns.
    const moment = fc.record({ point: fc.nat(5), ticks: fc.nat(6), slow: fc.boolean() });
    const moments = fc.sample(fc.noBias(moment), 1000);
    const cancelled = async ({ point, ticks, slow }: (typeof moments)[number], batch: number) => {
      const points = Array.from({ length: 5 }, () => deferred());
      const running = transaction(db(), (tx) => {
        points[1]?.resolve();
        return Task.forEach([0, 1, 2], (line) =>
          insert(tx, batch * 3 + line, batch).tap(() => points[line + 2]?.resolve()),
        );
      }).start();
      if (point > 0)
        await Promise.race([points[point]?.promise ?? engine().gates.nextCommit(), running.exit]);
      for (let tick = 0; tick < ticks; tick++) await (slow ? turn() : Promise.resolve());
      return ok((await running.cancel()).kind);
    };
    const each = Task.traverse(moments, cancelled, { concurrency: engine().connections * 2 });
    const kinds = (await each.run()).unwrap();

    const rows = await engine().outside("select batch, count(*)::int as lines from items group by batch");
    const written = new Set(rows.map((row) => row.batch));
    expect(rows.filter((row) => row.lines !== 3)).toEqual([]);
    expect(
      kinds.filter((kind, batch) => kind !== "cancelled" && !(kind === "ok" && written.has(batch))),
    ).toEqual([]);
    // Both outcomes must occur, or the moments missed the transactions.
    expect(written.size).toBeGreaterThan(0);
    expect(written.size).toBeLessThan(1000);
  });
}
