export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (cause: unknown) => void;
  const promise = new Promise<T>((onValue, onRejection) => {
    resolve = onValue;
    reject = onRejection;
  });
  return { promise, resolve, reject };
}

/** Lets every promise callback that is ready run. */
export const turn = () => new Promise((resolve) => setImmediate(resolve));

export async function isPending(promise: Promise<unknown>) {
  const pending = Symbol();
  return (await Promise.race([promise, turn().then(() => pending)])) === pending;
}

/** Stops a statement on its way to the database, so that a test can act at that very point. */
export class Gates {
  private commit = deferred();
  private next: { start: string; reach(): void; released: Promise<void> } | undefined;

  hold(start: string) {
    const reached = deferred();
    const released = deferred();
    this.next = { start, reach: reached.resolve, released: released.promise };
    return { reached: reached.promise, release: released.resolve };
  }

  /** Resolves when any connection next sends a commit. */
  nextCommit() {
    return this.commit.promise;
  }

  async pass(statement: string) {
    const words = statement.toLowerCase().replace("start transaction", "begin");
    if (words.startsWith("commit")) {
      this.commit.resolve();
      this.commit = deferred();
    }
    const gate = this.next;
    if (!gate || !words.startsWith(gate.start)) return;
    this.next = undefined;
    gate.reach();
    await gate.released;
  }
}
