import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { hostOf } from './address.ts';

/** The headers that say what kind of browser asks, and nothing of who. */
const COMMON = /^(accept|sec-(ch|fetch)-|user-agent$|host$|connection$)/;
const MOST_KEPT = 500;
const LONGEST_KEPT = 256;

const kept = new Map<string, string>();

/** HTTP/2's names that start with a colon are not valid in `Headers` or in a request of the application's own. */
function withoutPseudoHeaders(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  const plain = Object.entries(headers).filter(([name]) => !name.startsWith(':'));
  return { ...Object.fromEntries(plain), host: hostOf(headers) };
}

/** A session keeps its request's headers for life, and thousands of visitors send the same ones. One copy serves all. */
export function keptHeaders(request: IncomingMessage): IncomingHttpHeaders {
  const headers = request.httpVersionMajor === 2 ? withoutPseudoHeaders(request.headers) : request.headers;
  if (kept.size > MOST_KEPT) kept.clear();
  for (const [name, value] of Object.entries(headers)) {
    if (typeof value !== 'string' || value.length > LONGEST_KEPT || !COMMON.test(name)) continue;
    if (!kept.has(value)) kept.set(value, value);
    headers[name] = kept.get(value);
  }
  return headers;
}
