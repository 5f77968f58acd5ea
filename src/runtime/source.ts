import { isAsyncIterable } from "../core/collection.js";
import { dropRejection } from "../core/misuse.js";

export type Items = Iterable<unknown> | AsyncIterable<unknown>;

/** Who pulls from a source. None of these may throw. */
export interface Reader {
  onItem(item: unknown): void;
  onEnd(): void;
  onThrow(cause: unknown): void;
  /** Follows any of the others that came from a promise callback. */
  afterWaiting(): void;
}

/** What is known of an iterator or a stream, across runs. */
interface Usage {
  readers: number;
  /** Whether it has given an item or been closed, so that a new reader may have missed something. */
  touched: boolean;
}

interface Cursor {
  next(): unknown;
  return?(): unknown;
  /** Only a web stream's has this. */
  unlock?(): void;
}

/** The parts of Node's streams and the web's that an iterator does not reach while a pull is pending. */
interface Stream {
  readonly pipe?: unknown;
  destroy?(): unknown;
  getReader?(): { read(): unknown; cancel(): Promise<void>; releaseLock(): void };
}

const USAGES = /* @__PURE__ */ Symbol.for("tworail.sources");

function usageOf(key: object): Usage {
  // Every copy of the package must see what another has used up.
  const shared = globalThis as { [USAGES]?: WeakMap<object, Usage> | undefined };
  const usages = (shared[USAGES] ??= new WeakMap<object, Usage>());
  const usage = usages.get(key) ?? { readers: 0, touched: false };
  usages.set(key, usage);
  return usage;
}

function open(items: Items & Stream): Cursor {
  const web = items.getReader?.();
  if (!web) return isAsyncIterable(items) ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  return { next: () => web.read(), return: () => web.cancel(), unlock: () => web.releaseLock() };
}

/** One reading of an iterable, an async iterable or a stream. */
export class Source {
  /** The pull that has yet to be answered, if there is one. */
  pulling: Promise<void> | false = false;
  private readonly isAsync: boolean;
  private readonly cursor: Cursor;
  private readonly usage: Usage;
  /** Whether it is a Node stream. */
  private readonly destroys: boolean;
  /** Whether an earlier reader left it, and it has yet to prove that it is still live. */
  private suspect: boolean;

  constructor(
    private readonly where: string,
    private readonly items: Items & Stream,
    /** It is dropped once the source has ended, thrown or been closed, so a pending pull keeps nothing alive. */
    private reader: Reader | undefined,
  ) {
    this.isAsync = isAsyncIterable(items);
    this.destroys = !!items.pipe && !!items.destroy;
    // A stream is known by itself, and anything else by its iterator, which a Set or a Map makes afresh.
    const iterator = this.destroys || items.getReader ? undefined : open(items);
    this.usage = usageOf(iterator ?? items);
    this.suspect = this.usage.touched && this.usage.readers === 0;
    if (this.suspect && !iterator) this.refuse();
    this.cursor = iterator ?? open(items);
    this.usage.readers++;
  }

  /** Asks for one item. The reader is told at once, or for an async source later. */
  pull(): void {
    try {
      const step = this.cursor.next();
      if (this.isAsync) this.pulling = Promise.resolve(step).then(this.onStep, this.onRejection);
      else this.take(step);
    } catch (cause) {
      this.fail(cause);
    }
  }

  /** Closes it early, unless another reader still needs it. Gives what the closing should wait for. */
  close(): unknown {
    if (!this.reader) return undefined;
    let closing: unknown;
    try {
      if (this.usage.readers > 1) return undefined;
      // A Node stream's iterator closes it more gently, but only between two pulls.
      if (this.destroys && (this.pulling || !this.usage.touched)) this.items.destroy?.();
      this.usage.touched = true;
      closing = this.cursor.return?.();
    } finally {
      this.leave();
    }
    // An async generator puts `return` behind a pending pull, which may never be answered.
    if (!this.pulling) return closing;
    dropRejection(closing);
    return undefined;
  }

  private readonly onStep = (step: unknown): void => {
    const { reader } = this;
    this.pulling = false;
    try {
      if (reader) this.take(step);
    } catch (cause) {
      this.fail(cause);
    }
    reader?.afterWaiting();
  };

  private readonly onRejection = (cause: unknown): void => {
    const { reader } = this;
    this.fail(cause);
    reader?.afterWaiting();
  };

  private take(answer: unknown): void {
    // Reading any other answer throws, or gives an item of `undefined`, as in a `for` loop.
    const { done, value } = answer as IteratorResult<unknown, unknown>;
    if (done && this.suspect) this.refuse();
    if (done) this.leave()?.onEnd();
    else {
      this.suspect = false;
      this.usage.touched = true;
      this.reader?.onItem(value);
    }
  }

  /** A generator that has thrown is finished, and would look empty to the next reader. */
  private fail(cause: unknown): void {
    this.usage.touched = true;
    this.leave()?.onThrow(cause);
  }

  private leave(): Reader | undefined {
    const { reader } = this;
    this.reader = undefined;
    if (reader) this.usage.readers--;
    this.cursor.unlock?.();
    return reader;
  }

  /** The message does not show the source, as that of a stream would be a page of its insides. */
  private refuse(): never {
    throw new TypeError(
      `${this.where}: expected items that can be read again, got some that an earlier run used up. Pass an array, or open the source in Task.from(() => …).`,
    );
  }
}
