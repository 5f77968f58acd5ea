import { err, ok, type Result, Task } from "tworail";

export const good: Result<number, "bad"> = ok(2);
export const bad: Result<number, "bad"> = err("bad");

export const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err(`${n} is odd`));

/** Makes Tasks that log their start and end, with a wait between, so that the log shows what overlapped. */
export function tracer() {
  const log: string[] = [];
  const traced = (name: string) =>
    Task.gen(function* () {
      log.push(`+${name}`);
      yield* Task.yieldNow();
      log.push(`-${name}`);
      return ok(name);
    });
  return { log, traced };
}
