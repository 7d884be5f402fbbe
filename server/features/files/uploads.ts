// Files from the browser. Each one crosses only when the application reads it, and at the pace that it reads.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { type FileSpec, fileSpecOf } from '../../../protocol/controls.ts';
import type { ReceivedNote } from '../../../protocol/modules.ts';
import { nodeQuery } from '../../cluster/relay.ts';
import { idOf, isHtml } from '../../dom/index.ts';
import { DomcastError } from '../../errors.ts';
import { isFileSpec, takesManyFiles } from '../../mirror/index.ts';
import { endedError } from '../../session/lifetime.ts';
import type { Visit } from '../../session/visit.ts';
import { perApp } from '../feature.ts';
import { answerInvalid, ask, browserIdOf, checkTimeout, mayGoUnawaited, requireBrowser } from '../questions.ts';
import { issueTicket, withdrawTicket } from '../tickets.ts';
import { safeFileName, safeFilePath } from './file-names.ts';
import type { UploadedFile, UploadOptions } from './types.ts';

const WHAT = 'upload()';
const STALL_MS = 60_000;
const PROGRESS_MS = 100;

/** The files that one call took. */
interface Batch {
  visit: Visit;
  id: string;
  options: UploadOptions;
  timeoutMs: number;
  /** When any of them last moved. A file may wait its turn behind the others for as long as they do. */
  movedAt: number;
}

/** The files on their way, by ticket. */
const transfersOf = perApp(() => new Map<unknown, Transfer>());

/** The files that came in a form post, by input. */
export const postedFiles = new WeakMap<Visit, Map<Element, File[]>>();

const cancelled = (): DomcastError => new DomcastError('UPLOAD_CANCELLED', 'The upload was cancelled.');

/** One file's bytes. */
class Transfer extends Readable {
  readonly batch: Batch;
  readonly #file: UploadedFile;
  readonly #index: number;
  #ticket: string | undefined;
  #request: IncomingMessage | undefined;
  #response: ServerResponse | undefined;
  #timer: NodeJS.Timeout | undefined;
  #loaded = 0;
  #reportedAt = -Infinity;
  readonly #onEnd = (): void => void this.destroy(endedError());
  readonly #onCancel = (): void => void this.destroy(cancelled());

  constructor(batch: Batch, file: UploadedFile, index: number) {
    super();
    this.batch = batch;
    this.#file = file;
    this.#index = index;
    // A visitor who leaves must not end the process, even if the application forgot to listen for errors.
    this.on('error', () => {});
    const { visit, options } = batch;
    visit.signal.addEventListener('abort', this.#onEnd);
    options.signal?.addEventListener('abort', this.#onCancel);
    if (visit.lifetime.ended) this.#onEnd();
    else if (options.signal?.aborted) this.#onCancel();
  }

  override _read(): void {
    this.#request?.resume();
    if (this.#ticket) return;
    const { visit, id } = this.batch;
    this.#ticket = issueTicket({
      kind: 'upload',
      visit,
      serve: (request, response) => this.#receive(request, response),
    });
    transfersOf(visit.live.context).set(this.#ticket, this);
    visit.command('files', 'send', id, this.#index, this.#ticket, `upload${nodeQuery(visit.live.context)}`);
    this.batch.movedAt = performance.now();
    this.#watch();
  }

  #watch(): void {
    const left = this.batch.movedAt + this.batch.timeoutMs - performance.now();
    if (left > 0) this.#timer = setTimeout(() => this.#watch(), left);
    else this.fail('it stalled');
  }

  #receive(request: IncomingMessage, response: ServerResponse): void {
    const { size } = this.#file;
    this.#response = response;
    // A proxy may have taken the length away, so the bytes are counted as well.
    if (Number(request.headers['content-length'] ?? size) !== size) {
      this.fail('its size has changed');
      return;
    }
    this.#request = request;
    request.on('data', (chunk: Buffer) => this.#take(chunk));
    request.on('end', () => {
      if (this.#loaded !== size) this.fail('its size has changed');
      if (this.destroyed) return;
      clearTimeout(this.#timer);
      this.#report();
      response.writeHead(204).end();
      this.push(null);
    });
    response.on('close', () => response.writableEnded || this.fail('the connection was lost'));
    if (request.destroyed) this.fail('the connection was lost, or something else has read the request');
  }

  #take(chunk: Buffer): void {
    this.#loaded += chunk.length;
    if (this.#loaded > this.#file.size) this.fail('its size has changed');
    if (this.destroyed) return;
    this.batch.movedAt = performance.now();
    if (!this.push(chunk)) this.#request?.pause();
    if (this.#loaded < this.#file.size && this.batch.movedAt - this.#reportedAt >= PROGRESS_MS) this.#report();
  }

  #report(): void {
    const { visit, options } = this.batch;
    this.#reportedAt = performance.now();
    const progress = { file: this.#file, loaded: this.#loaded, total: this.#file.size };
    if (options.onProgress) visit.live.notify('progress', [options.onProgress], progress);
  }

  fail(reason: string): void {
    this.destroy(new DomcastError('UPLOAD_FAILED', `"${this.#file.name}" could not be uploaded: ${reason}.`));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    const { visit, options } = this.batch;
    clearTimeout(this.#timer);
    visit.signal.removeEventListener('abort', this.#onEnd);
    options.signal?.removeEventListener('abort', this.#onCancel);
    if (this.#ticket) {
      withdrawTicket(visit, this.#ticket);
      transfersOf(visit.live.context).delete(this.#ticket);
      if (!this.#response?.writableEnded) {
        visit.command('files', 'cancel', this.#ticket);
        this.#response?.writeHead(400, { connection: 'close' }).end();
      }
    }
    done(error);
  }
}

function fileOf(
  visit: Visit,
  [name, size, type, lastModified, path]: FileSpec,
  open: (file: UploadedFile) => Readable,
): UploadedFile {
  let read = false;
  const stream = (): Readable => {
    if (read)
      throw new DomcastError('UPLOAD_USED', `"${file.name}" has been read already. Keep its bytes to use them twice.`);
    read = true;
    return open(file);
  };
  const whole = <T>(consume: (stream: Readable) => Promise<T>): Promise<T> =>
    mayGoUnawaited(visit, (async () => consume(stream()))());
  const file: UploadedFile = {
    name: safeFileName(name),
    relativePath: safeFilePath(path ?? '', name),
    size,
    type,
    lastModified,
    stream,
    bytes: () => whole(buffer),
    text: () => whole(text),
  };
  return file;
}

const isSoundFile = (file: unknown): file is FileSpec =>
  isFileSpec(file) && Number.isSafeInteger(file[1]) && file[1] >= 0;

function describeSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['bytes', 'KB', 'MB', 'GB'][power]}`;
}

async function takeFromBrowser(visit: Visit, input: HTMLInputElement, options: UploadOptions): Promise<UploadedFile[]> {
  const timeoutMs = checkTimeout(WHAT, options.timeoutMs ?? STALL_MS);
  const batch: Batch = { visit, id: '', options, timeoutMs, movedAt: 0 };
  const most = takesManyFiles(input) ? Infinity : 1;
  const specs = await ask(visit, {
    what: WHAT,
    timeoutMs,
    command(question) {
      batch.id = question;
      return ['files', 'take', question, idOf(input)];
    },
  });
  if (options.signal?.aborted) throw cancelled();
  if (!Array.isArray(specs) || specs.length > most || !specs.every(isSoundFile)) throw answerInvalid(WHAT);
  return specs.map((spec, index) => fileOf(visit, spec, (file) => new Transfer(batch, file, index)));
}

function takeFromPost(visit: Visit, input: Element): UploadedFile[] {
  const files = postedFiles.get(visit)?.get(input)?.splice(0) ?? [];
  return files.map((file) =>
    fileOf(visit, fileSpecOf(file), () => Readable.from(file.stream(), { objectMode: false })),
  );
}

export async function upload(visit: Visit, input: Element, options: UploadOptions = {}): Promise<UploadedFile[]> {
  if (!visit.isPosting) requireBrowser(visit, WHAT);
  browserIdOf(visit, WHAT, input);
  if (!isHtml(input, 'input') || input.type !== 'file') {
    throw new DomcastError('ARGUMENT_INVALID', `${WHAT} takes an <input type="file">.`);
  }
  const { maxBytes = Infinity } = options;
  if (!(maxBytes >= 0)) throw new DomcastError('ARGUMENT_INVALID', `${WHAT}: maxBytes must be a number of bytes.`);
  const files = visit.isPosting ? takeFromPost(visit, input) : await takeFromBrowser(visit, input, options);
  const limit = Math.min(maxBytes, visit.live.limits.uploadBytes);
  const large = files.find(({ size }) => size > limit);
  if (!large) return files;
  throw new DomcastError(
    'UPLOAD_TOO_LARGE',
    `"${large.name}" is too large. A file may be at most ${describeSize(limit)}.`,
  );
}

/** The browser could not send a file. */
export function takeUploadFailure(visit: Visit, [ticket, status]: ReceivedNote<'unsent'>): void {
  const transfer = transfersOf(visit.live.context).get(ticket);
  if (transfer?.batch.visit !== visit) return;
  const wasRefused = typeof status === 'number' && status > 0;
  transfer.fail(
    wasRefused ? `the server answered ${status}` : 'the connection was lost, or the file could not be read',
  );
}
