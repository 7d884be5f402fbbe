// The data of other scripts' events, which may hold anything. What can cross does.

import { NODE_KEY } from '../../protocol/messages.ts';
import { extensions, idOf } from './shared/core.ts';

/** With `seen`, each object is written only once, which gets around a cycle. */
function toJson(data: unknown, seen?: Set<unknown>): string {
  return JSON.stringify(data, (_, value) => {
    if (value instanceof Node) return { [NODE_KEY]: idOf(value) };
    if (typeof value === 'bigint') return `${value}`;
    if (value instanceof EventTarget || seen?.has(value)) return undefined;
    if (typeof value === 'object' && value) seen?.add(value);
    return value;
  });
}

extensions.$toJson = (data) => {
  try {
    return toJson(data);
  } catch {
    return toJson(data, new Set());
  }
};
