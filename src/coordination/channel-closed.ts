import { TaggedError } from "../errors/tagged-error.js";

/**
 * The error of a `send` to a closed `Channel`, and of a `receive` from one that is closed and empty.
 *
 * @example
 * ```ts
 * const jobs = new Channel<string>(1);
 * jobs.close();
 * await jobs.receive().mapErr(ChannelClosed.is).run(); // => Err(true)
 * ```
 */
export class ChannelClosed extends TaggedError("ChannelClosed") {}
