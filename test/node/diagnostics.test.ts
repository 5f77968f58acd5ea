import { Task } from "tworail";
import { runMain } from "tworail/node";
import { describe, expect, it } from "vitest";
import { start, waiting } from "./program.ts";

const onPosix = describe.skipIf(process.platform === "win32");
const STUCK = waiting(`say("cleaning").and(Task.sleep(600_000))`);
const STUCK_TREE = /\nRunning \(cancelling\)\n[^]*\[cleaning up\]\n {2}waits for a sleep of 600000 ms\n/;

describe("a failure", () => {
  it.each([
    ["Thrown", `Task.try(() => Promise.reject(new Error("the cause")))`],
    ["TimedOut", `Task.never().timeout(1)`],
    ["DbError", `query(() => Promise.reject(new Error("the cause")))`],
  ])("that is a %s is printed with its stack", async (tag, task) => {
    const { code, stderr } = await start(`
      const { query } = yield* Task.try(() => import("tworail/db"));
      yield* Task.gen(function* load() { yield* ${task}; });`).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(new RegExp(`^${tag}: .*\\n +at async load `));
    if (tag !== "TimedOut") expect(stderr).toContain("[cause]: Error: the cause");
  });

  it("with hundreds of defects is printed with every one", async () => {
    const { stderr } = await start(
      `for (let i = 0; i < 250; i++) yield* Task.defer(() => { throw new Error("disk " + i); });`,
    ).ended;
    expect(new Set(stderr.match(/Error: disk \d+/g)).size).toBe(250);
  });

  it("that is an uncaught exception skips the cleanup, as the manual says", async () => {
    const { ended } = start(`setTimeout(() => { throw new Error("stray"); }); ${waiting(`say("closed")`)}`);
    expect(await ended).toMatchObject({ code: 1, stdout: "ready\n" });
  });
});

onPosix("the dump", () => {
  it("is printed when cleanup is still going 3 s after a signal, and the cleanup goes on", async () => {
    const { child, printed, ended } = start(
      waiting(`Task.race([Task.fromEvent(process.stdin, "data"), Task.sleep(600_000)]).and(say("closed"))`),
    );
    await printed("ready");
    child.kill("SIGTERM");
    expect(await printed("600000 ms", "stderr")).toMatch(/^Still cleaning up 3 s after the signal:\nRunning/);
    child.stdin.write("go");
    expect(await ended).toMatchObject({ code: 143, stdout: "ready\nclosed\n" });
  });

  it("is printed at a second signal", async () => {
    const { child, printed, ended } = start(STUCK);
    await printed("ready");
    child.kill("SIGINT");
    await printed("cleaning");
    child.kill("SIGTERM");
    const { code, stderr } = await ended;
    expect(code).toBe(143);
    expect(stderr.slice(stderr.indexOf("Exiting on a second signal"))).toMatch(STUCK_TREE);
  });

  it("is printed on the signal dumpOn, and the program goes on", async () => {
    const { child, printed, ended } = start(
      `yield* say("ready"); yield* Task.fromEvent(process.stdin, "data");`,
      `{ dumpOn: "SIGUSR2" }`,
    );
    await printed("ready");
    child.kill("SIGUSR2");
    await printed("an event", "stderr");
    child.stdin.write("go");
    const { code, stderr } = await ended;
    expect(code).toBe(0);
    expect(stderr).toMatch(
      /^On SIGUSR2:\nRunning \(running\)\n {2}at .*:\d+\n {2}waits for a callback or an event\n$/,
    );
  });
});

it.each([
  "SIGUSR2",
  null,
  { dumpOn: "SIGINT" },
  { dumpOn: "SIGKILL" },
  { dumpOn: "SIGNOPE" },
  { dumpOn: 12 },
])("refuses the options %j", (options) => {
  expect(() => runMain(Task.ok(), options as never)).toThrow(
    /^runMain: expected .* Write runMain\(task, \{ dumpOn: "SIGUSR2" \}\)\.$/,
  );
});
