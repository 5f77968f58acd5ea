import { createHash } from "node:crypto";

/** A seeded source of choices: a linear congruential generator, of which only the high bits are used. */
export class Random {
  #state: number;

  constructor(seed: string) {
    this.#state = createHash("sha1").update(seed).digest().readUInt32LE();
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }
}
