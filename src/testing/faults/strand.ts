/**
 * Counts the turns of one line of work: a run's own, a fork's, or that of one item in a group. Each has its own count,
 * so a position is the same in every run, in whatever order concurrent steps happen to end.
 */
export class Strand {
  #instructions = 0;
  /** The turns since the last instruction. They depend on whether it had to wait, so they shift no later position. */
  #since = 0;

  constructor(
    private readonly name: string,
    readonly index: number,
  ) {}

  /** The position of the last instruction. The children that it makes are named after it. */
  get origin(): string {
    return `${this.name}:${this.#instructions}`;
  }

  advance(isInstruction: boolean): string {
    if (isInstruction) this.#instructions++;
    this.#since = isInstruction ? 0 : this.#since + 1;
    return `${this.origin}.${this.#since}`;
  }
}

/** Makes the strands of one run, each with a name of its own. */
export class Strands {
  readonly #uses = new Map<string, number>();

  begin(origin: string, index: number): Strand {
    const name = `${origin}/${index}`;
    const uses = this.#uses.get(name) ?? 0;
    this.#uses.set(name, uses + 1);
    return new Strand(`${name}#${uses}`, index);
  }
}
