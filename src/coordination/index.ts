export { RateLimit } from "./rate-limit.js";
export { Semaphore } from "./semaphore.js";
