import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  blockOf,
  BUG,
  crash,
  delay,
  errExit,
  exitOf,
  failuresOf,
  job,
  log,
  mark,
  note,
  okExit,
  record,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
  waitedFor,
} from "./support.ts";

useFakeClock();

const held = (name: string) => Task.use(ok(name), (_, exit) => note(`${name} ${exit.kind}`)());
const slowCleanup = () => Task.sleep(30);

describe("what cancelled work acquired or forked", () => {
  it.each<[string, (work: Task<unknown, unknown>) => Task<unknown, unknown>]>([
    ["a timeout", (work) => work.timeout(10)],
    ["a lost race", (work) => Task.race([work, Task.sleep(10)])],
    ["Task.any", (work) => Task.any([work, Task.sleep(10)])],
    ["a sibling's Err", (work) => Task.all([work, after(10, err("bad"))])],
    ["a timeout around a group", (work) => Task.all([work]).timeout(10)],
    ["a timeout around a retry", (work) => work.retry({ times: 1 }).timeout(10)],
  ])("ends with it after %s", async (_name, cancelled) => {
    const work = held("r").and(job("fork", 100).fork()).and(Task.never());
    await exitOf(blockOf(cancelled(work).result(), mark("next")));
    expect(log).toEqual(["fork@0", "fork stopped@15", "r cancelled@15", "next@15"]);
  });

  it("includes what a member that had finished acquired, when the group times out", async () => {
    await exitOf(
      Task.all([held("r"), Task.never()])
        .timeout(10)
        .orElse(() => mark("next")),
    );
    expect(log).toEqual(["r cancelled@10", "next@10"]);
  });

  it("includes an acquisition that ends after its race was lost", async () => {
    const late = Task.use(after(20, ok()), (_, exit) => note(exit.kind)());
    await exitOf(Task.race([late, Task.sleep(10)]).and(mark("next")));
    expect(log).toEqual(["cancelled@20", "next@20"]);
  });

  it("is handed on, with its forks alive, if the work still gives a late Ok", async () => {
    const work = held("r")
      .and(job("fork", 25).fork())
      .andThen((fork) => after(20, ok(fork)).shield());
    expect(await exitOf(work.timeout(10).andThen((fork) => fork.join()))).toEqual(okExit("fork"));
    expect(log).toEqual(["fork@0", "r ok@25"]);
  });

  it("is released late by an abandoned acquisition, which holds no one up", async () => {
    const connect = Task.use(
      Task.try(() => delay(50)),
      (_, exit) => note(exit.kind)(),
    );
    await exitOf(
      connect
        .abandonable()
        .timeout(10)
        .orElse(() => mark("next")),
    );
    expect(log).toEqual(["next@10", "cancelled@50"]);
  });

  it("stays with the scope if the work only failed", async () => {
    await exitOf(
      held("r")
        .and(err("bad"))
        .timeout(10)
        .orElse(() => mark("next")),
    );
    expect(log).toEqual(["next@0", "r ok@0"]);
  });
});

it("gives a fork's defect to the block, through a timeout and a group that have not ended", async () => {
  const work = after(5, crash()).fork().and(Task.never());
  expect(await exitOf(blockOf(Task.all([work.timeout(50)]).catchThrown()))).toEqual(thrownExit());
  expect(await exitOf(work.timeout(50).catchThrown())).toEqual(thrownExit());
});

describe("an Err that came before the deadline", () => {
  const declined = Task.err("Declined").finally(slowCleanup);

  it.each<[string, Task<unknown, unknown>]>([
    ["a finally", declined],
    ["a finally and callbacks for an Ok", declined.map(String).andThen(ok)],
    ["a block's cleanup", blockOf(blockOf(Task.defer(slowCleanup), Task.err("Declined")))],
    ["a fork's cleanup", blockOf(Task.never().onCancel(slowCleanup).fork(), Task.err("Declined"))],
    ["a sibling's cleanup", Task.all([Task.never().onCancel(slowCleanup), err("Declined")])],
    ["a member's own cleanup", Task.all([declined, Task.never()])],
    ["the cleanup of a last attempt", declined.retry({ times: 0 })],
    ["a cleanup inside a shield", declined.shield()],
    [
      "a body's finally",
      Task.gen(function* () {
        try {
          yield* err("Declined");
        } finally {
          yield* slowCleanup();
        }
      }),
    ],
  ])("stands after %s", async (_name, work) => {
    expect(await exitOf(work.timeout(10))).toEqual(errExit("Declined"));
  });

  it.each<[string, Task<unknown, unknown>]>([
    ["a recovery", declined.orElse(() => mark("recovered"))],
    ["mapErr", declined.mapErr(record)],
    ["another attempt", declined.retry({ times: 1 })],
    ["the rest of Task.any", Task.any([declined, Task.never()])],
  ])("gives way to the timeout if %s was still to come", async (_name, work) => {
    expect([await exitOf(work.timeout(10)), log]).toEqual([errExit(timedOut(10)), []]);
  });

  it("is listed before a defect of its cleanup, which nothing may catch", async () => {
    const work = Task.err("Declined").finally(() => slowCleanup().map(thrower(BUG)));
    expect(failuresOf(await exitOf(work.catchThrown().timeout(10)))).toEqual(["Declined", BUG]);
  });
});

it.each<[string, Task<unknown, unknown>]>([
  ["a shield", after(20, err("Late")).shield()],
  ["a shielded group", Task.all([after(20, err("Late"))]).shield()],
  ["a step that was waited for", waitedFor(20, thrower("Late"))],
  ["a member", Task.all([Task.from(({ signal }) => delay(20).then(() => err(signal.aborted)))])],
])("gives TimedOut for an Err that came after the deadline, from %s", async (_name, work) => {
  expect(await exitOf(work.finally(slowCleanup).timeout(10))).toEqual(errExit(timedOut(10)));
});
