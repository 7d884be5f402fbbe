// Compresses the operations that all viewers get. Commands and snapshots never come here, so no token or key does.

import { deflateSync } from 'node:zlib';
import { pack } from './operations.ts';

/** Less than this is a few packets, and gains less on the link than it costs at the two ends. */
const LARGE = 8192;
/** On the benchmark's 1,000 rows, the default level takes over twice as long, for an eighth fewer bytes. */
const LEVEL = 1;

/** Roughly the packed size, which is counted no further than `LARGE`. */
function sizeOf(items: readonly unknown[]): number {
  let size = 0;
  for (let index = 0; index < items.length && size < LARGE; index++) {
    const item = items[index];
    size += 1 + (typeof item === 'string' ? item.length : Array.isArray(item) ? sizeOf(item) : 0);
  }
  return size;
}

/** Gives the operations between two places of a frame, as they go on the wire. */
export type Stretch = (from: number, to?: number) => unknown[];

/** Undefined for a small frame. Each stretch is compressed once, however many viewers get it. */
export function deflating(frame: readonly unknown[]): Stretch | undefined {
  if (sizeOf(frame) < LARGE) return undefined;
  const stretches = new Map<string, unknown[]>();
  return (from, to = frame.length) => {
    const key = `${from} ${to}`;
    if (!stretches.has(key)) {
      const operations = frame.slice(from, to);
      stretches.set(key, sizeOf(operations) < LARGE ? operations : [deflateSync(pack(operations), { level: LEVEL })]);
    }
    return stretches.get(key)!;
  };
}
