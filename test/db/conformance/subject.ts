import { type Client, type Library, run } from "../support/clients.ts";
import { type Engine, savedIds, useLibrary } from "../support/engine.ts";

/** A library on an engine, as the parts of the conformance suite use it. It registers hooks. */
export function subjectOf<Source>(library: Library<Source>, engine: () => Engine<Source>) {
  const client: () => Client = useLibrary(library, engine);
  const { open, ...traits } = library;
  return {
    ...traits,
    client,
    engine: (): Engine => engine(),
    db: () => client().db,
    send: (tx: unknown, statement: string) => client().send(tx, statement),
    run: (tx: unknown, statement: string) => run(client(), tx, statement),
    insert: (tx: unknown, id: number, batch = 0) =>
      run(client(), tx, `insert into items values (${id}, ${batch})`),
    saved: () => savedIds(engine()),
  };
}

export type Subject = ReturnType<typeof subjectOf>;
