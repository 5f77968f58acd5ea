import { createRequire } from "node:module";
import { inspect } from "node:util";
import { dump, err, ok, type Running, Semaphore, Task, TaskGroup, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
import { reactive } from "vue";
import { advance, crash, useFakeClock } from "../task/support.ts";
import { inner, outer } from "../trace/support.ts";

useFakeClock();

/** A dump's lines, with only the name of each place. */
const linesOf = (target: Parameters<typeof dump>[0]) =>
  dump(target)
    .replace(/(at [a-z]+)\d* \(.*/gi, "$1")
    .split("\n");

/** The lines below the title for a Task that has run for `ms`, and was then cancelled if `cancel` says so. */
async function treeOf(task: TaskLike, { ms = 0, cancel = false } = {}) {
  const running = Task.from(task).start();
  await advance(ms);
  if (cancel) void running.cancel();
  await advance();
  const lines = linesOf(running).slice(1);
  void running.cancel();
  await advance(1_000);
  return lines.map((line) => line.slice(2));
}

const pending = Task.try(() => new Promise(() => undefined));
const sleeps = (count: number) => Task.all(Array.from({ length: count }, (_, ms) => Task.sleep(ms + 1)));

describe("a tree", () => {
  it("lists each waiting block, outermost first, and what the last waits for", async () => {
    expect(await treeOf(outer(inner(pending).timeout(50)))).toEqual([
      "at outer",
      "[timeout of 50 ms]",
      "at inner",
      "waits for a step",
    ]);
  });

  it("names a sleep, a Semaphore and a join", async () => {
    const lock = new Semaphore(1);
    const join = Task.never().start().join();
    expect(await treeOf(Task.all([lock.guard(Task.sleep(70)), lock.guard(ok()), join]))).toEqual([
      "waits for Task.all",
      "member",
      "  waits for a sleep of 70 ms",
      "member",
      "  waits for a Semaphore",
      "member",
      "  waits for a join",
    ]);
  });

  it("folds equal siblings, also with children of their own, and leaves out those that have ended", async () => {
    const pair = inner(Task.all([pending, pending]));
    expect(await treeOf(Task.all([outer(pending), pair, Task.sleep(1), pair, pair]), { ms: 1 })).toEqual([
      "waits for Task.all",
      "3 × member",
      "  at inner",
      "  waits for Task.all",
      "  2 × member",
      "    waits for a step",
      "member",
      "  at outer",
      "  waits for a step",
    ]);
  });

  it("keeps apart siblings that wait at different places of one block", async () => {
    const worker = Task.fn(function* worker(early: boolean) {
      if (early) yield* pending;
      yield* pending;
    });
    const lines = await treeOf(Task.traverse([true, false, true], worker));
    expect(lines.filter((line) => line.endsWith("member"))).toEqual(["2 × member", "member"]);
  });

  it("shows forks, also those of the run's own scope", async () => {
    const forker = Task.gen(function* forker() {
      yield* inner(pending).fork();
      yield* Task.sleep(9);
    });
    expect(await treeOf(inner(pending).fork().and(forker))).toEqual([
      "at forker",
      "waits for a sleep of 9 ms",
      "2 × fork",
      "  at inner",
      "  waits for a step",
    ]);
  });
});

describe("marks", () => {
  it("show a cancellation that a shield holds back", async () => {
    expect(await treeOf(outer(inner(Task.sleep(9)).shield()), { cancel: true })).toEqual([
      "[cancelled]",
      "at outer",
      "[shielded]",
      "at inner",
      "waits for a sleep of 9 ms",
    ]);
  });

  it("show only the work inside a timeout as cancelled by it", async () => {
    expect(await treeOf(outer(Task.sleep(9).shield().timeout(5)), { ms: 5 })).toEqual([
      "at outer",
      "[timeout of 5 ms]",
      "[cancelled]",
      "[shielded]",
      "waits for a sleep of 9 ms",
    ]);
  });

  it("show a cleanup, and how many follow it", async () => {
    const owner = Task.gen(function* () {
      yield* Task.defer(() => undefined);
      yield* Task.defer(() => inner(Task.sleep(9)).orThrow());
    });
    expect(await treeOf(owner)).toEqual([
      "[shielded]",
      "[cleaning up, 1 more to come]",
      "at inner",
      "waits for a sleep of 9 ms",
    ]);
  });

  it("show a block that is closing in its finally clause", async () => {
    const closer = Task.gen(function* closer() {
      try {
        yield* err("bad");
      } finally {
        yield* Task.sleep(9);
      }
    });
    expect(await treeOf(closer)).toEqual([
      "[shielded]",
      "[cleaning up]",
      "at closer",
      "waits for a sleep of 9 ms",
    ]);
  });

  it("show each fork that a closing scope waits for, once", async () => {
    const owner = Task.gen(function* () {
      yield* inner(Task.sleep(20))
        .orThrow()
        .fork({ stop: () => undefined });
      yield* outer(Task.sleep(9)).shield().fork();
    });
    const draining = ["fork", "  at inner", "  waits for a sleep of 20 ms"];
    expect(await treeOf(owner)).toEqual([
      "[cleaning up, 1 more to come]",
      "waits for forks",
      "[cancelled]",
      "[shielded]",
      "at outer",
      "waits for a sleep of 9 ms",
      ...draining,
    ]);
    expect(await treeOf(owner, { ms: 9 })).toEqual([
      "[shielded]",
      "[cleaning up]",
      "waits for a join",
      ...draining,
    ]);
  });
});

describe("a large tree stays under 200 lines", () => {
  it("by counting the siblings that it leaves out, which spares the rest", async () => {
    const lines = await treeOf(inner(pending).fork().and(sleeps(500)));
    const shown = lines.filter((line) => line === "member").length;
    expect(lines.length).toBeLessThan(199);
    expect(lines.slice(-4, -2)).toEqual([`… ${500 - shown} × member of other kinds`, "fork"]);
  });

  it("by showing the two ends of deep blocks and groups", async () => {
    let task: Task<unknown, unknown> = pending;
    for (let depth = 0; depth < 10_000; depth++) task = inner(Task.all([task]));
    const lines = await treeOf(outer(task));
    expect([lines.length, lines[0], lines[15], lines.at(-1)]).toEqual([
      31,
      "at outer",
      "… 19972 more lines",
      "waits for a step",
    ]);
  });

  it.each([0, 20])("by leaving out deep levels of forks that are each in %i blocks", async (blocks) => {
    const level = (depth: number): Task<unknown, unknown> => {
      let task: Task<unknown, unknown> = pending;
      for (let block = 0; block < blocks; block++) task = inner(task);
      return Task.from(() => (depth > 0 ? level(depth - 1).fork() : ok())).and(task);
    };
    const lines = await treeOf(level(blocks ? 50 : 20_000));
    expect(lines.length).toBeLessThan(199);
    expect(lines.at(-1)).toMatch(/left out$/);
  });
});

describe("dump", () => {
  it("shows the runs of a TaskGroup", async () => {
    const group = new TaskGroup();
    expect(dump(group)).toBe("TaskGroup (0 running)");
    group.start(inner(pending));
    group.run(inner(pending)).catch(() => undefined);
    expect(linesOf(group)).toEqual([
      "TaskGroup (2 running)",
      "  2 × run",
      "    at inner",
      "    waits for a step",
    ]);
    await group.cancel();
  });

  it("changes nothing in the run, however often it is called", async () => {
    const sum = Task.gen(function* () {
      const first = yield* Task.sleep(2).and(ok(1));
      const starless: unknown = yield Task.sleep(2).and(ok(2)) as never;
      return ok([first, starless, yield* Task.all([inner(Task.sleep(2))])]);
    });
    const running = sum.start();
    for (let ms = 0; ms < 6; ms++) {
      expect(dump(running)).toBe(dump(running));
      await advance(1);
    }
    expect(await running.exit).toEqual({ kind: "ok", value: [1, 2, [undefined]] });
  });

  it("may be called from a body or a step of the run", async () => {
    const seen: string[][] = [];
    const look = () => void seen.push(linesOf(running));
    const running: Running<unknown, unknown> = outer(
      Task.gen(function* looker() {
        yield* Task.sleep(1);
        look();
        yield* Task.try(look);
      }),
    ).start();
    await advance(1);
    expect(await running.exit).toEqual({ kind: "ok", value: undefined });
    expect(seen).toEqual([
      ["Running (running)", "  at outer", "  in a block", "  is running"],
      ["Running (running)", "  at outer", "  at looker", "  is running"],
    ]);
  });

  it("works behind a reactive proxy, and on the other build", async () => {
    const other = createRequire(import.meta.url)("tworail") as typeof import("tworail");
    const group = new other.TaskGroup();
    const state = reactive({ group, running: group.start(inner(pending)) });
    expect(linesOf(state.running).slice(1)).toEqual(["  at inner", "  waits for a step"]);
    expect(dump(state.group)).toBe(other.dump(group));
    await group.cancel();
  });

  it.each([undefined, null, 1, {}, Task.ok(), Promise.resolve()].map((value) => [value]))(
    "refuses %s",
    (value) => {
      expect(() => dump(value as never)).toThrow(
        /^dump: expected a Running or a TaskGroup.* Pass what task\.start/,
      );
    },
  );

  it("refuses a Running of another release", () => {
    const running = Object.defineProperty(Task.ok().start(), "protocol", { value: "9.0.0" });
    expect(() => dump(running)).toThrow("use the dump of the copy that made it");
  });
});

describe("console.log", () => {
  it("shows the state of a Running, as dump does", async () => {
    const states: string[] = [];
    const note = (running: Running<unknown, unknown>) => {
      states.push(inspect(running));
      expect(linesOf(running)[0]).toBe(states.at(-1));
    };
    const slow = Task.sleep(5).shield().start();
    note(slow);
    void slow.cancel();
    note(slow);
    await advance(5);
    for (const running of [slow, Task.ok().start(), Task.err("bad").start(), crash().start()]) {
      await running.exit;
      note(running);
    }
    expect(states).toEqual(
      ["running", "cancelling", "cancelled", "ok", "err", "thrown"].map((state) => `Running (${state})`),
    );
  });

  it("shows for a Task what its toJSON gives, which holds no arguments", () => {
    const task = inner(ok("secret"));
    expect(JSON.stringify({ task })).toBe('{"task":"Task (not started: call .run(), or yield* it)"}');
    expect(JSON.stringify(inspect(task))).toBe(JSON.stringify(task));
  });
});
