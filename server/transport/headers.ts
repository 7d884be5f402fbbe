import type { IncomingHttpHeaders } from 'node:http';

/** The headers that say what kind of browser asks, and nothing of who. */
const COMMON = /^(accept|sec-(ch|fetch)-|user-agent$|host$|connection$)/;
const MOST_KEPT = 500;
const LONGEST_KEPT = 256;

const kept = new Map<string, string>();

/** A session keeps its request's headers for life, and thousands of visitors send the same ones. One copy serves all. */
export function shareCommonValues(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  if (kept.size > MOST_KEPT) kept.clear();
  for (const [name, value] of Object.entries(headers)) {
    if (typeof value !== 'string' || value.length > LONGEST_KEPT || !COMMON.test(name)) continue;
    if (!kept.has(value)) kept.set(value, value);
    headers[name] = kept.get(value);
  }
  return headers;
}
