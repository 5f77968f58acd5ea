import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Starts a real process, gathers its output, and kills it if the test ends first. */
export function startChild(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { cwd: root, ...options, stdio: "pipe" });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
  const ended = once(child, "close").then(() => ({ code: child.exitCode ?? child.signalCode, ...output }));

  /** Waits for some output, and fails if the process ends without it. */
  const printed = (text: string, stream: "stdout" | "stderr" = "stdout") =>
    new Promise<string>((resolve, reject) => {
      const check = () => {
        if (output[stream].includes(text)) resolve(output[stream]);
      };
      child[stream].on("data", check);
      check();
      void ended.then((end) => reject(new Error(`Ended without "${text}": ${JSON.stringify(end)}`)));
    });

  return { child, ended, printed };
}
