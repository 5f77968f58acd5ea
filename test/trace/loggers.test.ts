import { once } from "node:events";
import { PassThrough } from "node:stream";
import { format as formatForConsole, inspect } from "node:util";
import pino from "pino";
import { err, TaggedError, Task } from "tworail";
import { describe, expect, it } from "vitest";
import winston from "winston";
import { failureOf, outer } from "./support.ts";

// Each case is a row of the table of loggers in docs/debugging.md.

class Offline extends TaggedError("Offline") {}

const ALL = { stack: true, cause: true };
const NOTHING = { stack: false, cause: false };

async function whatIsLogged(log: (error: Offline, stream: PassThrough) => unknown) {
  const error = await failureOf(outer(Task.err(new Offline({ cause: new Error("refused") }))));
  const stream = new PassThrough();
  log(error as Offline, stream);
  const text = String(await once(stream, "data"));
  return { stack: text.includes("at async outer"), cause: text.includes("refused") };
}

it("the console shows the stack and the cause", async () => {
  expect(await whatIsLogged((error, stream) => stream.write(formatForConsole(error)))).toEqual(ALL);
});

describe("pino", () => {
  it.each([
    ["shows all of an error on its own", (error: Offline) => error, ALL],
    ["shows all of an error under err", (error: Offline) => ({ err: error }), ALL],
    ["calls toJSON under another key", (error: Offline) => ({ error }), NOTHING],
    ["calls toJSON on a Result", (error: Offline) => ({ result: err(error) }), NOTHING],
  ])("%s", async (_, toEntry, expected) => {
    expect(await whatIsLogged((error, stream) => pino(stream).error(toEntry(error)))).toEqual(expected);
  });
});

describe("winston", () => {
  const { combine, errors, json } = winston.format;
  const logger = (stream: PassThrough, format = json()) =>
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types it as an interface
    winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] });

  it("calls toJSON, on its own or under a key", async () => {
    expect(await whatIsLogged((error, stream) => logger(stream).error(error))).toEqual(NOTHING);
    expect(await whatIsLogged((error, stream) => logger(stream).error("failed", { error }))).toEqual(NOTHING);
  });

  it("shows the stack but no Error as the cause with format.errors", async () => {
    const format = combine(errors({ stack: true, cause: true }), json());
    expect(await whatIsLogged((error, stream) => logger(stream, format).error(error))).toEqual({
      stack: true,
      cause: false,
    });
  });

  it("shows all of an inspected error", async () => {
    const logged = whatIsLogged((error, stream) => logger(stream).error("failed", { error: inspect(error) }));
    expect(await logged).toEqual(ALL);
  });
});
