import { execFile } from "node:child_process";

// Reached only by a program that hangs, or that a leftover timer keeps alive.
const GIVE_UP_AFTER = 15 * 60_000;

// `npm run` and `node --test` pass their settings down in these, and a user's project has none of them.
const isInherited = (name) => /^(npm_config_local_prefix|npm_package_|NODE_TEST_CONTEXT)/.test(name);
const cleanEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));

/** Runs a program and gives its stdout. Rejects with all its output if it is missing or fails. */
export function exec(cwd, program, args, env = {}) {
  const options = { cwd, env: { ...cleanEnv, NO_COLOR: "1", ...env }, timeout: GIVE_UP_AFTER };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export const node = (cwd, ...args) => exec(cwd, process.execPath, args);
