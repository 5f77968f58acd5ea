import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Task } from "tworail";
import { runMain } from "tworail/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { root, startChild } from "./child.ts";
import { program, start, waiting } from "./program.ts";

// Its timer starts after the one for echoes and is longer, so once it speaks a signal is a second signal.
const SLOW_CLEANUP = `Task.sleep(150).and(Task.sleep(1)).and(say("cleaning"))`;
const onPosix = describe.skipIf(process.platform === "win32");

describe("the end of the task", () => {
  it("exits 0 after Ok and its cleanup, and does not print the value", async () => {
    const { ended } = start(`yield* Task.defer(() => Task.sleep(5).and(say("closed"))); return ok(7);`);
    expect(await ended).toEqual({ code: 0, stdout: "closed\n", stderr: "" });
  });

  it("keeps an exit code that the program set", async () => {
    expect((await start(`process.exitCode = 3;`).ended).code).toBe(3);
  });

  it("takes a Result, and works from CommonJS", async () => {
    const source = `require("tworail/node").runMain(require("tworail").err("No luck"))`;
    const { ended } = startChild(process.execPath, ["-e", source]);
    expect(await ended).toEqual({ code: 1, stdout: "", stderr: "No luck\n" });
  });

  it.each([
    ["a string as one line", `err("No such file: a.txt")`, "No such file: a.txt\n"],
    ["an empty string visibly", `err("")`, "''\n"],
    ["undefined", `err(undefined)`, "undefined\n"],
    ["plain data", `err({ status: 404, path: ["a"] })`, "{ status: 404, path: [ 'a' ] }\n"],
    [
      "a tagged error with its fields and causes, and no stack",
      `err(new (TaggedError("Offline"))({ port: 80, cause: new Error("refused", { cause: "busy" }) }))`,
      "Offline\n  port: 80\n  cause: Error: refused\n    cause: busy\n",
    ],
    [
      "the members of an AggregateError",
      `err(new AggregateError([new Error("a"), "b"]))`,
      "AggregateError\n  Error: a\n  b\n",
    ],
    [
      "each issue of an Invalid with its path",
      `Validation.all({ name: err("is missing"), tags: Validation.all([ok(), err("is empty")]) })`,
      "Invalid\n  name: is missing\n  tags.1: is empty\n",
    ],
    [
      "a stand-in for a payload that throws when read",
      `err({ get _tag() { throw new Error("no"); } })`,
      "A failure that cannot be printed\n",
    ],
  ])("exits 1 after an Err and prints %s", async (_, result, stderr) => {
    expect(await start(`return ${result};`).ended).toEqual({ code: 1, stdout: "", stderr });
  });

  it("prints an error that is its own cause", async () => {
    const { stderr } = await start(`const e = new Error("loop"); e.cause = e; return err(e);`).ended;
    expect(stderr).toMatch(/^Error: loop\n[^]*cause: …\n$/);
  });

  it("exits 1 after a defect and prints its stack", async () => {
    const { code, stderr } = await start(`throw new RangeError("a bug");`).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^RangeError: a bug\n +at /);
  });

  it("does not hide an unhandled rejection from the last step", async () => {
    const { code, stderr } = await start(`Promise.reject(new Error("forgotten"));`).ended;
    expect(code).toBe(1);
    expect(stderr).toContain("Error: forgotten");
  });

  it("stays alive while the task waits for something that Node does not count", async () => {
    const { ended } = start(`
      yield* Task.fromCallback((done) => void setTimeout(() => done(ok()), 200).unref());
      yield* say("woken");`);
    expect(await ended).toEqual({ code: 0, stdout: "woken\n", stderr: "" });
  });

  it("exits although a step was left behind with a timer running", async () => {
    const { ended } = start(
      `yield* Task.try(() => new Promise(() => setInterval(() => {}, 50))).timeout(5);`,
    );
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/^TimedOut/) as unknown });
  });

  it("exits although a server is still open", async () => {
    const { ended } = start(
      `(yield* Task.try(() => import("node:net"))).createServer().listen(0, "127.0.0.1");`,
    );
    expect(await ended).toEqual({ code: 0, stdout: "", stderr: "" });
  });

  it.each([
    [() => Task.ok(), "a function"],
    [Task.ok().run(), "a promise"],
    [undefined, "undefined"],
  ])("refuses what is not a Task: %#", (value, got) => {
    // @ts-expect-error -- the types refuse these too
    expect(() => runMain(value)).toThrow(
      `runMain: expected a Task or a Result, got ${got}. Write runMain(main())`,
    );
  });
});

onPosix("signals", () => {
  it.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("%s cancels Task.never, waits for the cleanup and exits %i", async (signal, code) => {
    const { child, printed, ended } = start(waiting(SLOW_CLEANUP));
    await printed("ready");
    child.kill(signal);
    expect(await ended).toEqual({ code, stdout: "ready\ncleaning\n", stderr: "" });
  });

  it("hears a signal that comes during the task's first step", async () => {
    const { ended } = start(`process.kill(process.pid, "SIGTERM"); ${waiting(`say("closed")`)}`);
    expect(await ended).toMatchObject({ code: 143, stdout: "ready\nclosed\n" });
  });

  it.each([
    ["SIGINT", "SIGINT", 130],
    ["SIGTERM", "SIGTERM", 143],
    ["SIGINT", "SIGTERM", 143],
  ] as const)("%s, then %s during a cleanup that never ends, exits %i", async (first, second, code) => {
    const { child, printed, ended } = start(waiting(`${SLOW_CLEANUP}.and(Task.never())`));
    await printed("ready");
    child.kill(first);
    await printed("cleaning");
    child.kill(second);
    expect((await ended).code).toBe(code);
  });

  it("takes even an instant repeat as a second signal where nothing echoes", async () => {
    const { child, printed, ended } = start(
      waiting(`{ process.kill(process.pid, "SIGINT"); return Task.never(); }`),
    );
    await printed("ready");
    child.kill("SIGINT");
    expect((await ended).code).toBe(130);
  });

  it.skipIf(process.platform !== "linux").each([0, 300])(
    "ignores npm's echo of the signal when the cleanup blocks for %i ms",
    async (ms) => {
      // The program looks at its parent's name, which is this process's title.
      const { title } = process;
      process.title = "npm start";
      onTestFinished(() => void (process.title = title));
      const { child, printed, ended } = start(
        waiting(`{
        process.kill(process.pid, "SIGINT");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms});
        return ${SLOW_CLEANUP};
      }`),
      );
      await printed("ready");
      child.kill("SIGINT");
      expect(await ended).toEqual({ code: 130, stdout: "ready\ncleaning\n", stderr: "" });
    },
  );

  // Bash replaces itself with the program, so npm's copy of the signal reaches it.
  it.skipIf(process.platform !== "linux" || !existsSync("/bin/bash"))(
    "cleans up after one Ctrl-C under npm start",
    async () => {
      const folder = await mkdtemp(join(tmpdir(), "tworail-npm-"));
      onTestFinished(() => rm(folder, { recursive: true }));
      const scripts = { start: `cd "$ROOT" && exec node --input-type=module -e "$PROGRAM"` };
      await writeFile(join(folder, "package.json"), JSON.stringify({ scripts }));
      // The cleanup holds the event loop until npm has had every chance to forward, as on a fast machine.
      const PROGRAM = program(
        waiting(`{
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
        return ${SLOW_CLEANUP};
      }`),
      );
      const { child, printed, ended } = startChild("npm", ["start", "--silent", "--script-shell=/bin/bash"], {
        cwd: folder,
        detached: true,
        env: { ...process.env, ROOT: root, PROGRAM, npm_config_update_notifier: "false" },
      });
      await printed("ready");
      process.kill(-Number(child.pid), "SIGINT");
      expect(await ended).toMatchObject({ code: 130, stdout: "ready\ncleaning\n" });
    },
  );

  it("exits 1 and prints a defect in the cleanup, after the other cleanups", async () => {
    const { child, printed, ended } = start(
      `yield* Task.defer(() => say("closed")); ${waiting(`{ throw new Error("close failed"); }`)}`,
    );
    await printed("ready");
    child.kill("SIGINT");
    const { code, stdout, stderr } = await ended;
    expect({ code, stdout }).toEqual({ code: 1, stdout: "ready\nclosed\n" });
    expect(stderr).toMatch(/Error: close failed\n +at /);
  });

  it.each([
    ["one signal", "ok()", []],
    ["a second signal", "Task.never()", ["SIGINT"]],
  ] as const)("ends on %s although a file operation is blocked for good", async (_, cleanup, earlier) => {
    const folder = await mkdtemp(join(tmpdir(), "tworail-fifo-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const fifo = join(folder, "fifo");
    execFileSync("mkfifo", [fifo]);
    const { child, printed, ended } = start(`
      process.on("exit", () => console.log("exit listener"));
      (yield* Task.try(() => import("node:fs/promises"))).readFile(${JSON.stringify(fifo)});
      ${waiting(`say("cleaning").and(${cleanup})`)}`);
    await printed("ready");
    for (const signal of earlier) {
      child.kill(signal);
      await printed("cleaning");
    }
    child.kill("SIGTERM");
    expect(await ended).toMatchObject({ code: "SIGTERM", stdout: "ready\ncleaning\nexit listener\n" });
  });

  it("exits after a signal although a step that cannot be stopped is still running", async () => {
    const { child, printed, ended } = start(
      `yield* Task.try(() => new Promise(() => { setInterval(() => {}, 50); console.log("ready"); }));`,
    );
    await printed("ready");
    child.kill("SIGTERM");
    expect((await ended).code).toBe(143);
  });
});

onPosix("output", () => {
  const SIZE = 5_000_000;
  const LARGE = `"x".repeat(${SIZE})`;

  it.each([
    ["written", `process.stdout.write(${LARGE})`],
    ["corked", `process.stdout.cork(); process.stdout.write(${LARGE})`],
    ["ended", `process.stdout.end(${LARGE})`],
  ])("is whole in a pipe when stdout was %s", async (_, write) => {
    const { code, stdout, stderr } = await start(`${write}; return err(${LARGE});`).ended;
    expect([code, stdout.length, stderr.length]).toEqual([1, SIZE, SIZE + 1]);
  });

  it("is whole when a cleanup writes it after a signal", async () => {
    const { child, printed, ended } = start(waiting(`say(${LARGE})`));
    await printed("ready");
    child.kill("SIGINT");
    const { code, stdout } = await ended;
    expect([code, stdout.length]).toEqual([130, "ready\n".length + SIZE + 1]);
  });

  const UNREAD = `process.stdout.write(${LARGE}); setTimeout(() => console.error("ended"));`;

  it("is given up on a signal when nobody reads it", async () => {
    const { child, printed } = start(UNREAD);
    child.stdout.pause();
    await printed("ended", "stderr");
    child.kill("SIGTERM");
    await expect.poll(() => child.exitCode, { timeout: 60_000 }).toBe(143);
  });

  it("exits 0 quietly when the reader leaves after the task has ended", async () => {
    const { child, printed, ended } = start(UNREAD);
    child.stdout.pause();
    await printed("ended", "stderr");
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: "ended\n" });
  });

  it("cancels the task and cleans up when the reader leaves early", async () => {
    const { child, printed, ended } = start(`
      yield* Task.defer(() => say("unheard").and(Task.sleep(5)).tap(() => console.error("closed")));
      for (;;) yield* say("more").and(Task.sleep(1));`);
    await printed("more");
    child.stdout.destroy();
    expect(await ended).toMatchObject({
      code: 1,
      stderr: "closed\nCannot write to standard output: write EPIPE\n",
    });
  });

  it.each([
    ["a file that is missing", `(await import("node:fs")).createReadStream("no-such-file")`],
    [
      "a source whose own write failed",
      `async function* () { throw Object.assign(new Error("write EPIPE"), { code: "EPIPE", syscall: "write" }); }`,
    ],
  ])("goes on after a pipeline to stdout from %s", async (_, source) => {
    const { ended } = start(`
      const { pipeline } = yield* Task.try(() => import("node:stream/promises"));
      const copied = yield* Task.try(async () => pipeline(${source}, process.stdout)).result();
      yield* Task.sleep(5).and(say(copied.ok));`);
    expect(await ended).toEqual({ code: 0, stdout: "false\n", stderr: "" });
  });

  it("stops when a pipeline to stdout loses its reader, although the program ignores that", async () => {
    const { child, printed, ended } = start(`
      const { pipeline } = yield* Task.try(() => import("node:stream/promises"));
      yield* Task.try(() => pipeline(function* () { for (;;) yield "more".repeat(1000); }(), process.stdout)).result();
      yield* Task.never();`);
    await printed("more");
    child.stdout.destroy();
    const { code, stderr } = await ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^Cannot write to standard output: write E/);
  });

  it("reports a write after the end, which nobody else hears", async () => {
    const { ended } = start(`process.stdout.end(); process.stdout.write("lost"); yield* Task.never();`);
    expect(await ended).toEqual({
      code: 1,
      stdout: "",
      stderr: "Cannot write to standard output: write after end\n",
    });
  });

  it("goes on when stderr is closed", async () => {
    const { child, ended } = start(`
      yield* Task.fromEvent(process.stdin, "data");
      process.stderr.write("unheard");
      yield* Task.sleep(5).and(say("done"));`);
    child.stderr.destroy();
    child.stdin.write("go");
    expect(await ended).toMatchObject({ code: 0, stdout: "done\n" });
  });

  it.skipIf(!existsSync("/dev/full"))("exits 1 when the last write meets a full disk", async () => {
    const command = `exec "$0" --input-type=module -e "$1" > /dev/full`;
    const { ended } = startChild("sh", ["-c", command, process.execPath, program(`console.log("lost");`)]);
    const { code, stderr } = await ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^Cannot write to standard output: ENOSPC.*\n$/);
  });
});
