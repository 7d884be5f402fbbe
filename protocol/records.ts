// A socket's traffic as it crosses in the bodies of HTTP requests and responses, where WebSockets are blocked.

/** A message, or the code with which its sender has closed. */
export type Item = Uint8Array | number;

/** Each record starts with a message's length, or with minus a close code, as a signed 32-bit number. */
export const HEAD_BYTES = 4;

/** A trial is a response of two bytes, this far apart. A proxy that buffers delivers them together. */
export const TRIAL_MS = 500;

export function recordOf(item: Item): Uint8Array<ArrayBuffer> {
  const isClose = typeof item === 'number';
  const record = new Uint8Array(HEAD_BYTES + (isClose ? 0 : item.length));
  new DataView(record.buffer).setInt32(0, isClose ? -item : item.length);
  if (!isClose) record.set(item, HEAD_BYTES);
  return record;
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** Returns a function that takes bytes as they come, however they are cut, and gives the items that they complete. */
export function recordReader(): (chunk: Uint8Array) => Item[] {
  let parts: Uint8Array[] = [];
  /** How many more bytes the next record needs, as far as is known. */
  let lacking = HEAD_BYTES;
  return (chunk) => {
    parts.push(chunk);
    lacking -= chunk.length;
    if (lacking > 0) return [];
    const bytes = joinBytes(parts);
    const view = new DataView(bytes.buffer);
    const items: Item[] = [];
    for (let at = 0; ; ) {
      const head = at + HEAD_BYTES <= bytes.length ? view.getInt32(at) : 0;
      const end = at + HEAD_BYTES + Math.max(head, 0);
      if (end > bytes.length) {
        parts = [bytes.slice(at)];
        lacking = end - bytes.length;
        return items;
      }
      items.push(head < 0 ? -head : bytes.slice(at + HEAD_BYTES, end));
      at = end;
    }
  };
}
