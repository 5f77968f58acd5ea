// Preloaded into the job: holds back every request for the first order until one for the last has been made.
const { fetch } = globalThis;
const FIRST = '"skus":["POT"]';
const LAST = '"orderId":"A-699"';

let release;
const lastWasRequested = new Promise((resolve) => (release = resolve));

globalThis.fetch = async (url, request) => {
  if (request.body.includes(LAST)) release();
  if (request.body.includes(FIRST)) await lastWasRequested;
  return fetch(url, request);
};
