import { fieldOf } from "./field.js";

/** A chain of causes may be a cycle. */
const MAX_WRAPPERS = 16;

const SQLSTATE = /^[0-9A-Z]{5}$/;

/** Sequelize, TypeORM and Prisma each keep the driver's error under a name of their own. */
const wrappedBy = (error: unknown): unknown =>
  fieldOf(error, "original") ??
  fieldOf(error, "driverError") ??
  fieldOf(error, "meta", "driverAdapterError") ??
  fieldOf(error, "cause");

/** The MySQL drivers have the SQLSTATE in `sqlState`, and Prisma's adapters have it in `originalCode`. */
const ownCodes = (error: unknown): string[] =>
  ["sqlState", "originalCode", "code"]
    .map((name) => fieldOf(error, name))
    .filter((code) => typeof code === "number" || (typeof code === "string" && code !== ""))
    .map(String);

/** The SQLSTATE, or else the driver's own code. The innermost wins, since Prisma's codes look like SQLSTATEs. */
export function codeOf(cause: unknown): string | undefined {
  const codes: string[] = [];
  for (let error = cause, depth = 0; error && depth < MAX_WRAPPERS; error = wrappedBy(error), depth++) {
    codes.unshift(...ownCodes(error));
  }
  return codes.find((code) => SQLSTATE.test(code)) ?? codes[0];
}
