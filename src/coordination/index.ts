export { Channel } from "./channel.js";
export { ChannelClosed } from "./channel-closed.js";
export { RateLimit } from "./rate-limit.js";
export { Semaphore } from "./semaphore.js";
