// Real time under fake timers. They may be installed before this file loads, so keeping `setTimeout` would not do.

interface Port {
  onmessage: unknown;
  close(): void;
}

/** What some platforms and test environments lack. */
interface Platform {
  readonly SharedArrayBuffer?: SharedArrayBufferConstructor;
  readonly Atomics?: {
    waitAsync?(cell: Int32Array, index: number, expected: number, ms: number): { value: unknown };
  };
  readonly MessageChannel?: new () => { readonly port1: Port };
  readonly navigator?: { readonly userAgent?: string };
  readonly process?: { uptime?(): number };
}

// Each member is tested before it is used.
const platform = globalThis as unknown as Platform;

/** Milliseconds, from clocks that no fake timers replace. */
export function realNow(): number {
  const seconds = platform.process?.uptime?.();
  return seconds ? seconds * 1_000 : new Event("now").timeStamp;
}

/** Calls `fire` after that much real time, and returns the function that stops it. */
export function startRealTimer(ms: number, fire: () => void): () => void {
  // Cloudflare's runtime has `waitAsync`, but there it never times out.
  const isCloudflare = platform.navigator?.userAgent === "Cloudflare-Workers";
  if (isCloudflare || !platform.SharedArrayBuffer || !platform.Atomics?.waitAsync)
    return startUnfakedTimer(ms, fire);
  const cell = new Int32Array(new platform.SharedArrayBuffer(4));
  // An open port keeps the process alive, which the wait does not.
  const port = platform.MessageChannel && new platform.MessageChannel().port1;
  if (port) port.onmessage = fire;
  let isStopped = false;
  void Promise.resolve(platform.Atomics.waitAsync(cell, 0, 0, ms).value).then(() => {
    port?.close();
    if (!isStopped) fire();
  });
  return () => {
    isStopped = true;
    Atomics.notify(cell, 0);
  };
}

/** The fake timers of Vitest and Jest keep the functions that they replace. */
interface Faked {
  readonly clock?: { readonly _setTimeout?: typeof setTimeout; readonly _clearTimeout?: typeof clearTimeout };
}

/** `setTimeout` fires at once when given more than this. */
const LONGEST = 2 ** 31 - 1;

/** For where that wait is not to be had, as in a browser page with no shared memory. */
function startUnfakedTimer(ms: number, fire: () => void): () => void {
  const { _setTimeout: start = setTimeout, _clearTimeout: stop = clearTimeout } =
    (setTimeout as Faked).clock ?? {};
  const timer = start(fire, Math.min(ms, LONGEST));
  return () => stop(timer);
}
