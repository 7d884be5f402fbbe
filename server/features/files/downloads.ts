// Files for the browser, each behind an address that is good once.

import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { create as contentDisposition } from 'content-disposition';
import { nodeQuery } from '../../cluster/relay.ts';
import { DomcastError } from '../../errors.ts';
import { endedError } from '../../session/lifetime.ts';
import { deferred } from '../../session/promises.ts';
import type { Visit } from '../../session/visit.ts';
import { checkTimeout, requireBrowser } from '../questions.ts';
import { issueTicket, withdrawTicket } from '../tickets.ts';
import { safeFileName } from './file-names.ts';
import type { DownloadData, DownloadOptions } from './types.ts';

const WHAT = 'download()';
const STALL_MS = 60_000;
const PIECE = 64 * 1024;

/** In pieces, so that a slow link shows progress and is not taken for a stall. */
function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}

function open(data: DownloadData): { body: Readable; size?: number } {
  if (typeof data === 'string') return open(Buffer.from(data));
  if (data instanceof Uint8Array) return { body: Readable.from(piecesOf(data)), size: data.length };
  if (data instanceof Blob) return { ...open(data.stream()), size: data.size };
  if (data instanceof Readable) return { body: data };
  if (typeof data === 'object' && data !== null && Symbol.asyncIterator in data) return { body: Readable.from(data) };
  throw new DomcastError('ARGUMENT_INVALID', `${WHAT} takes a string, bytes, a Blob, a stream or an async iterable.`);
}

function headersFor(name: string, type: string, size: number | undefined): Record<string, string | number> {
  if (!/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(type)) {
    throw new DomcastError('ARGUMENT_INVALID', `${WHAT}: type must be a media type, such as "text/csv".`);
  }
  return {
    'content-type': type,
    'content-disposition': contentDisposition(name),
    ...(size !== undefined && { 'content-length': size }),
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
}

export async function download(
  visit: Visit,
  name: string,
  data: DownloadData,
  options: DownloadOptions = {},
): Promise<void> {
  const { body, size } = open(data);
  const done = deferred();
  const onEnd = (): void => done.reject(endedError());
  let timer: NodeJS.Timeout | undefined;
  let ticket = '';
  body.on('error', done.reject);
  try {
    requireBrowser(visit, WHAT);
    if (typeof name !== 'string') throw new DomcastError('ARGUMENT_INVALID', `${WHAT} takes the file's name first.`);
    const fileName = safeFileName(name);
    const type = options.type ?? ((data instanceof Blob && data.type) || 'application/octet-stream');
    const headers = headersFor(fileName, type, size);
    const timeoutMs = checkTimeout(WHAT, options.timeoutMs ?? STALL_MS);
    const fail = (code: string, reason: string): void =>
      done.reject(new DomcastError(code, `"${fileName}" was not downloaded: ${reason}.`));

    timer = setTimeout(() => {
      if (withdrawTicket(visit, ticket)) fail('DOWNLOAD_EXPIRED', `the browser did not ask for it in ${timeoutMs} ms`);
      else fail('DOWNLOAD_FAILED', 'it stalled');
    }, timeoutMs);
    ticket = issueTicket({
      kind: 'download',
      visit,
      serve(_request, response) {
        timer?.refresh();
        response.writeHead(200, headers).flushHeaders();
        response
          .on('finish', done.resolve)
          .on('close', () => fail('DOWNLOAD_FAILED', 'it was cancelled, or the connection was lost'));
        // A broken connection is how a browser learns that a file is not whole.
        done.promise.catch(() => response.destroy());
        pour(body, response, () => timer?.refresh()).catch(done.reject);
      },
    });
    visit.signal.addEventListener('abort', onEnd);
    visit.command('files', 'save', `download/${ticket}${nodeQuery(visit.live.context)}`, fileName);
    await done.promise;
  } finally {
    clearTimeout(timer);
    timer = undefined;
    withdrawTicket(visit, ticket);
    visit.signal.removeEventListener('abort', onEnd);
    body.destroy();
  }
}

/** `pipe` would throw where nothing can catch it if the application's stream gave something other than bytes. */
async function pour(body: Readable, response: ServerResponse, onProgress: () => void): Promise<void> {
  for await (const chunk of body) {
    onProgress();
    if (!response.write(chunk)) await once(response, 'drain');
  }
  response.end();
}
