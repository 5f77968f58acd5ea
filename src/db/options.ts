import { fieldOf } from "./field.js";
import { misuse, nameOf } from "./misuse.js";
import {
  isDrizzle,
  isKnex,
  isKysely,
  isKyselyBuilder,
  isPglite,
  isPostgresJs,
  isPrisma,
  isSequelize,
  isTransaction,
  isTypeOrm,
} from "./shapes.js";

/** In some versions of Drizzle, the method of these sessions has no parameter for the options. */
const isDrizzleWithoutOptions = (session: unknown): boolean =>
  isDrizzle(session, /^(Planetscale|TiDBServerless|GelDb)Session$/) &&
  fieldOf(session, "transaction", "length") === 1;

const adapterFor = (name: string): string =>
  `Pass an adapter as db: { transaction: (callback, options) => ${name}.transaction(options, callback) }.`;

/** What would ignore any options that are given with `db`, and what to do instead. */
function whatIgnoresOptions(db: unknown): [what: string, advice: string] | undefined {
  if (isKysely(db) || isKyselyBuilder(db))
    return ["Kysely", "Pass db.transaction().setIsolationLevel(level) as db."];
  if (isTransaction(db)) return ["a nested transaction", "Give them to the outermost transaction."];
  if (isPglite(db)) return ["PGlite", 'Send "set transaction …" as the first statement.'];
  if (isTypeOrm(db)) return ["TypeORM", adapterFor("dataSource")];
  if (isSequelize(db)) return ["Sequelize", adapterFor("sequelize")];
  if (isDrizzleWithoutOptions(fieldOf(db, "session")))
    return ["this Drizzle driver", "Leave them out, or use another driver."];
  return undefined;
}

/** A transaction that ran at a weaker isolation level than was asked for would be wrong without a sign. */
export function refuseIgnoredOptions(where: string, db: unknown, options: unknown): void {
  const refuse = (expected: string, advice: string): never => {
    throw misuse(where, expected, nameOf(options), advice);
  };
  const ignoring = whatIgnoresOptions(db);
  if (ignoring) {
    const [what, advice] = ignoring;
    refuse(`no options with ${what}, which would ignore them`, advice);
  }
  if (isPostgresJs(db) && typeof options !== "string")
    refuse("the options of postgres.js as a string", 'Write "isolation level serializable".');
  if ((isDrizzle(db) || isPrisma(db) || isKnex(db)) && typeof options !== "object")
    refuse("an object of options", "Write { isolationLevel }.");
}
