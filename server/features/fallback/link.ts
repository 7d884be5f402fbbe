import type { IncomingMessage, ServerResponse } from 'node:http';
import { BROKEN, SILENT } from '../../../protocol/close-codes.ts';
import { HEAD_BYTES, joinBytes, recordOf, recordReader } from '../../../protocol/records.ts';
import type { Link } from '../../mirror/index.ts';
import type { Endpoint } from '../../session/connection.ts';
import type { AppContext } from '../../session/context.ts';
import { deferred } from '../../session/promises.ts';
import { refuseBody } from '../../transport/respond.ts';

/** How long a browser gets to ask again after a response broke, and to fetch a close. */
const GRACE_MS = 2000;
const NEXT_POLL_MS = 3000;
const SLOWEST_BYTES_PER_MS = 10;
/** This much of what was sent last is kept, for a response that broke on its way. */
const TAIL_BYTES = 16 * 1024;

/** No cache may keep these, and no proxy or middleware should hold them back to compress them. */
export const UNBUFFERED = {
  'content-type': 'application/octet-stream',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

export const refuseGone = (response: ServerResponse): void => refuseBody(response, 410, 'This link has ended.');

/** The server's end of a socket that is made of HTTP requests. */
export class HttpLink implements Link {
  endpoint: Endpoint | undefined;
  readonly #context: AppContext;
  readonly #ended = deferred();
  #unsent: Uint8Array[] = [];
  #unsentBytes = 0;
  #sentBytes = 0;
  #tail = new Uint8Array();
  #response: ServerResponse | undefined;
  #isStream = false;
  #posts = 0;
  #reading: IncomingMessage | undefined;
  #isClosed = false;
  /** Until then, the browser may not have had the time to ask for more. */
  #nextPollAt = performance.now() + NEXT_POLL_MS;
  #timer: NodeJS.Timeout | undefined;

  constructor(context: AppContext) {
    this.#context = context;
    this.#endIn(GRACE_MS + NEXT_POLL_MS, BROKEN);
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  get buffered(): number {
    return this.#unsentBytes + (this.#response?.writableLength ?? 0);
  }

  write(bytes: Uint8Array): void {
    if (!this.#isClosed) this.#add(recordOf(bytes));
  }

  /** The link stays until the browser has it, since the last frames may lie between two polls. */
  close(code: number): void {
    if (this.#isClosed) return;
    this.#add(recordOf(code));
    this.#isClosed = true;
    this.#endIn(code === SILENT ? 0 : GRACE_MS + Math.max(0, this.#nextPollAt - performance.now()), code);
  }

  /** The browser has closed, or is taken to have. */
  end(code: number): void {
    clearTimeout(this.#timer);
    this.#isClosed = true;
    this.#release();
    this.#reading?.destroy();
    this.#ended.resolve();
    this.endpoint?.onClose(code);
  }

  /** Takes a request for what follows the first `received` bytes. */
  listen(response: ServerResponse, received: number, isStream: boolean): void {
    const missed = this.#sentBytes - received;
    if (missed < 0 || missed > this.#tail.length) {
      refuseGone(response);
      this.end(BROKEN);
      return;
    }
    if (!this.#isClosed) clearTimeout(this.#timer);
    this.#release();
    if (missed > 0) this.#unsent.unshift(this.#tail.subarray(-missed));
    this.#unsentBytes += missed;
    this.#sentBytes = received;
    this.#tail = new Uint8Array();
    this.#response = response.writeHead(200, UNBUFFERED);
    this.#isStream = isStream;
    this.#nextPollAt = 0;
    response.on('close', () => {
      if (this.#response !== response) return;
      this.#response = undefined;
      // An answer that has left this process may still be crossing a slow network.
      const crossingMs = response.writableEnded
        ? NEXT_POLL_MS + (this.#sentBytes - received) / SLOWEST_BYTES_PER_MS
        : 0;
      if (!this.#isClosed) this.#endIn(GRACE_MS + crossingMs, BROKEN);
    });
    this.#flush();
  }

  /** Takes a post. One that has been taken before is only answered. */
  async receive(request: IncomingMessage, response: ServerResponse, number: number): Promise<void> {
    const body = await this.#readBody(request);
    if (!body || number > this.#posts) return refuseGone(response);
    response.writeHead(204).end();
    if (number < this.#posts) return;
    this.#posts++;
    const items = recordReader()(body);
    const messages = items.filter((item) => typeof item !== 'number');
    const size = messages.reduce((sum, { length }) => sum + HEAD_BYTES + length, 0);
    if (size === 0 || size !== body.length) return this.endpoint?.onViolation('a post that held no whole messages');
    for (const { buffer } of messages) if (!this.#isClosed) this.endpoint?.onMessage(Buffer.from(buffer));
  }

  /** Only one is read at a time, so a link holds no more than a socket would. */
  async #readBody(request: IncomingMessage): Promise<Uint8Array | undefined> {
    this.#reading?.destroy();
    this.#reading = request;
    const parts: Buffer[] = [];
    let room = this.#context.limits.messageBytes + HEAD_BYTES;
    try {
      for await (const part of request.iterator({ destroyOnReturn: false })) {
        room -= part.length;
        if (room < 0) return void this.endpoint?.onViolation('a post past limits.messageBytes');
        parts.push(part);
      }
      return joinBytes(parts);
    } catch {
      return undefined;
    } finally {
      if (this.#reading === request) this.#reading = undefined;
    }
  }

  #add(record: Uint8Array): void {
    this.#unsentBytes += record.length;
    // A frame and the ping that follows it go in one poll.
    if (this.#unsent.push(record) === 1) queueMicrotask(() => this.#flush());
  }

  #flush(): void {
    const response = this.#response;
    if (!response || response.writableEnded || this.#unsent.length === 0) return;
    const bytes = joinBytes(this.#unsent);
    this.#unsent = [];
    this.#unsentBytes = 0;
    this.#sentBytes += bytes.length;
    this.#tail = joinBytes([this.#tail, bytes.subarray(-TAIL_BYTES)]).slice(-TAIL_BYTES);
    response.write(bytes);
    if (this.#isStream && !this.#isClosed) return;
    response.end();
    this.#nextPollAt = performance.now() + NEXT_POLL_MS;
  }

  /** A response that is still being written when the next is asked for has no reader, and would only hold memory. */
  #release(): void {
    const response = this.#response;
    this.#response = undefined;
    if (response?.writableLength) response.destroy();
    else response?.end();
  }

  #endIn(ms: number, code: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.end(code), ms);
    // Only a close is something that a stopping process waits for.
    if (!this.#isClosed) this.#timer.unref();
  }
}
