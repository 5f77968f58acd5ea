#!/usr/bin/env node
import { main } from "./cli.js";

// A reader such as `head` may close the pipe before the diff has ended.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await main(process.argv.slice(2), process);
