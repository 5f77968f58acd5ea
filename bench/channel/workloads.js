/** How many numbers pass through the queue in one run. */
export const ITEMS = 4_000;

/** Each has as many receivers as senders. One that `waits` awaits a promise after each item that it receives. */
export const WORKLOADS = [
  { label: "1 sender, 1 receiver, capacity 1", pairs: 1, capacity: 1 },
  { label: "1 sender, 1 receiver, capacity 16", pairs: 1, capacity: 16 },
  { label: "1 sender, 1 receiver, capacity 1,024", pairs: 1, capacity: 1_024 },
  { label: "8 senders, 8 receivers, capacity 16", pairs: 8, capacity: 16 },
  { label: "8 senders, 8 receivers that await, capacity 16", pairs: 8, capacity: 16, waits: true },
];
