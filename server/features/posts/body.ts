// Reads a form post, and leaves the request as it found it, since the post may be another handler's.

import type { IncomingMessage } from 'node:http';
import type { Fields } from '../../session/visit.ts';

const MOST_FIELDS = 10_000;

export const isFormPost = ({ method, headers }: IncomingMessage): boolean =>
  method === 'POST' &&
  /^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i.test(headers['content-type'] ?? '');

/** Reads the body, or just over `limit` bytes of it, and puts that back. Undefined if the sender has gone. */
function peek(request: IncomingMessage, limit: number): Promise<Buffer<ArrayBuffer> | undefined> {
  const wanted = Math.min(Number(request.headers['content-length'] ?? Infinity), limit + 1);
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    const finish = (): void => {
      request.off('readable', take).off('end', finish).off('close', finish);
      const body = Buffer.concat(chunks);
      const isCut = request.destroyed && !request.readableEnded;
      if (!request.readableEnded) request.unshift(body);
      resolve(isCut ? undefined : body);
    };
    const take = (): void => {
      for (let chunk = request.read(); chunk; chunk = request.read()) {
        chunks.push(chunk);
        size += chunk.length;
      }
      if (size >= wanted || request.complete) finish();
    };
    if (wanted === 0 || request.destroyed) finish();
    else request.on('readable', take).on('end', finish).on('close', finish);
  });
}

/** Undoes a body parser. Some make one array of `a`, `a[]` and `a[0]` alike, so an item goes by all three names. */
function entriesOf(value: unknown, name = ''): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[name, `${value}`]];
  return Object.entries(value).flatMap(([key, item]) => {
    const names = !name ? [key] : [`${name}[${key}]`];
    if (Array.isArray(value) && typeof item === 'string') names.push(name, `${name}[]`);
    return names.flatMap((each) => entriesOf(item, each));
  });
}

function group(entries: Iterable<[string, string | File]>): Fields | 413 {
  const fields: Fields = new Map();
  let count = 0;
  for (const [name, value] of entries) {
    if (++count > MOST_FIELDS) return 413;
    if (!fields.has(name)) fields.set(name, []);
    fields.get(name)!.push(value);
  }
  return fields;
}

/** Resolves to the fields, or to the status that refuses them. */
export async function readFields(request: IncomingMessage, limit: number): Promise<Fields | 400 | 413> {
  if (Number(request.headers['content-length']) > limit) return 413;
  if (request.readableEnded) return 'body' in request ? group(entriesOf(request.body)) : 400;
  const body = await peek(request, limit);
  if (!body) return 400;
  if (body.length > limit) return 413;
  const headers = { 'content-type': request.headers['content-type']! };
  return new Response(body, { headers }).formData().then(group, () => 400);
}
