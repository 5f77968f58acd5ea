import { turn } from "./gates.ts";

/** The least that a well-behaved driver does. `log` lists what reached the database. */
export function standIn(failures: Partial<Record<"begin" | "commit" | "rollback", Error>> = {}) {
  const log: string[] = [];
  const send = async (statement: string) => {
    await turn();
    log.push(statement);
    if (statement in failures) throw failures[statement as keyof typeof failures];
  };
  const db = {
    async transaction<T>(callback: (tx: { send: typeof send }) => Promise<T>) {
      await send("begin");
      const value = await callback({ send }).catch(async (cause: unknown) => {
        await send("rollback");
        throw cause;
      });
      await send("commit");
      return value;
    },
  };
  return { db, log, send };
}
