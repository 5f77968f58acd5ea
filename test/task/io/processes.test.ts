import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { Piscina } from "piscina";
import { Task } from "tworail";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { startChild } from "../../node/child.ts";
import { cancelledExit, delay, STOP } from "../support.ts";

describe("a cancellation", () => {
  it("stops a child process, and the run ends only after the process has", async () => {
    const children: ChildProcess[] = [];
    const running = Task.try(({ signal }) => {
      const child = spawn(process.execPath, ["-e", "console.log('up'); setInterval(() => {}, 1000)"], {
        signal,
      });
      children.push(child);
      onTestFinished(() => void child.kill("SIGKILL"));
      // The abort is reported as an error event, before the process has gone.
      return new Promise((resolve) => child.on("error", () => undefined).on("close", resolve));
    }).start();
    await once(children[0]?.stdout as NodeJS.ReadableStream, "data");
    expect(await running.cancel(STOP)).toEqual(cancelledExit());
    expect(children.map((child) => child.signalCode)).toEqual(["SIGTERM"]);
  });

  it("stops a Piscina worker in the middle of a busy loop", async () => {
    const pool = new Piscina({
      filename: new URL("spin.js", import.meta.url).href,
      minThreads: 1,
      maxThreads: 1,
    });
    onTestFinished(() => pool.destroy());
    const counter = new BigInt64Array(new SharedArrayBuffer(8));
    const running = Task.try(({ signal }) => pool.run(counter, { signal })).start();
    await vi.waitUntil(() => Atomics.load(counter, 0) > 0n, 60_000);
    const stopped = Promise.all(pool.threads.map((thread) => once(thread, "exit")));

    expect(await running.cancel(STOP)).toEqual(cancelledExit());
    expect(await stopped).toHaveLength(1);
    const count = Atomics.load(counter, 0);
    await delay(20);
    expect(Atomics.load(counter, 0)).toBe(count);
  });
});

describe("a process", () => {
  const run = (body: string) =>
    startChild(process.execPath, [
      "--input-type=module",
      "-e",
      `import { RateLimit, Task, ok } from "tworail"; ${body}`,
    ]).ended;

  it("is not kept alive by the timers of work that has ended", async () => {
    const ended = await run(`
      const DAY = 86_400_000;
      const rate = new RateLimit({ limit: 1, per: DAY });
      const waits = [Task.sleep(DAY), Task.sleep(2 ** 32), Task.err(1).retry({ times: 1, delay: DAY })];
      const winner = Task.sleep(5).and(ok("won"));
      console.log(String(await rate.guard(Task.race([...waits, rate.guard(ok()), winner])).timeout(DAY).run()));
    `);
    expect(ended).toEqual({ code: 0, stdout: 'Ok("won")\n', stderr: "" });
  });

  it("crashes on the defect of a started Task that nobody watches", async () => {
    const { code, stderr } = await run(`Task.sleep(1).map(() => { throw new Error("unwatched"); }).start();`);
    expect([code, stderr]).toEqual([1, expect.stringContaining("Error: unwatched")]);
  });
});
