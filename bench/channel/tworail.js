import { Channel, ok, Task } from "tworail";

const pause = Task.try(() => Promise.resolve());

const sender = Task.fn(function* (channel, first, count) {
  for (let index = 0; index < count; index++) yield* channel.send(first + index);
});

const receiver = Task.fn(function* (channel, count, waits) {
  let sum = 0;
  for (let index = 0; index < count; index++) {
    sum += yield* channel.receive();
    if (waits) yield* pause;
  }
  return ok(sum);
});

/** Gives what each receiver has added up. */
export async function transfer({ pairs, capacity, waits }, first, count) {
  const channel = new Channel(capacity);
  const senders = Array.from({ length: pairs }, () => sender(channel, first, count));
  const receivers = Array.from({ length: pairs }, () => receiver(channel, count, waits));
  return (await Task.all([...senders, ...receivers]).run()).unwrap().slice(pairs);
}
