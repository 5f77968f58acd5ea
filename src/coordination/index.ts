export { Channel } from "./channel.js";
export { ChannelClosed } from "./channel-closed.js";
export { CircuitBreaker, type CircuitBreakerOptions } from "./circuit-breaker.js";
export { CircuitOpen } from "./circuit-open.js";
export { RateLimit } from "./rate-limit.js";
export { Semaphore, type SemaphoreGuardOptions } from "./semaphore.js";
export { TaskCache, type TaskCacheConstructor, type TaskCacheOptions } from "./task-cache.js";
