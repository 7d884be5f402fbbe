// Node's HTTP/2 compatibility API, made to behave as HTTP/1's does, so that no other file need know of it.

import type { IncomingMessage, OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { Writable } from 'node:stream';

/** HTTP/2 forbids these, and Node throws at most of them. */
const OF_ONE_HOP = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|http2-settings|te)$/i;

type Done = (error?: Error | null) => void;

/**
 * Node's own response has no `destroyed`, chains no calls, emits `finish` even when the browser has cancelled, and
 * tells the browser that all is well when it is destroyed.
 */
class Reply extends Writable {
  readonly req: Http2ServerRequest;
  readonly #target: Http2ServerResponse;
  statusCode = 200;
  headersSent = false;
  readonly #onClose = (): void => void this.destroy();

  constructor(request: Http2ServerRequest, target: Http2ServerResponse) {
    super();
    this.req = request;
    this.#target = target;
    this.on('error', () => {});
    if (target.stream.destroyed) this.destroy();
    else target.stream.once('aborted', this.#onClose).once('close', this.#onClose);
  }

  release(): void {
    this.#target.stream.off('aborted', this.#onClose).off('close', this.#onClose);
  }

  /** `send` watches this, to close its file. */
  get socket(): this {
    return this;
  }

  getHeader(name: string): OutgoingHttpHeader | undefined {
    return this.#target.getHeader(name);
  }

  getHeaderNames(): string[] {
    return this.#target.getHeaderNames();
  }

  hasHeader(name: string): boolean {
    return this.#target.hasHeader(name);
  }

  removeHeader(name: string): void {
    this.#target.removeHeader(name);
  }

  setHeader(name: string, value: OutgoingHttpHeader): this {
    if (!OF_ONE_HOP.test(name)) this.#target.setHeader(name, value);
    return this;
  }

  appendHeader(name: string, values: string[]): this {
    this.#target.appendHeader(name, values);
    return this;
  }

  writeHead(status: number, headers: OutgoingHttpHeaders = {}): this {
    this.statusCode = status;
    for (const [name, value] of Object.entries(headers)) if (value !== undefined) this.setHeader(name, value);
    this.flushHeaders();
    return this;
  }

  flushHeaders(): void {
    if (this.headersSent) return;
    this.headersSent = true;
    this.#target.writeHead(this.statusCode);
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: Done): void {
    this.flushHeaders();
    // The answer to a HEAD, and a 204 or a 304, end with their headers.
    if (this.#target.stream.writableEnded) done();
    else this.#target.write(chunk, done);
  }

  override _final(done: Done): void {
    this.flushHeaders();
    this.#target.end();
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    if (this.writableFinished) {
      // HTTP/1 would close the connection on a body that is no longer wanted.
      if (this.req.isPaused()) this.#target.stream.close();
      this.req.resume();
    } else {
      this.#target.destroy(error ?? new Error('The response was cut short.'));
      this.req.destroy();
    }
    done(error);
  }
}

export const isHttp2 = (request: IncomingMessage | Http2ServerRequest): request is Http2ServerRequest =>
  request.httpVersionMajor === 2 && 'stream' in request;

const isHttp2Response = (response: ServerResponse | Http2ServerResponse): response is Http2ServerResponse =>
  'stream' in response && isHttp2(response.req);

// Node's types for the two versions have nothing in common. The request is the host's own, since `identify` may need
// what middleware has put on it.
export const asRequest = (request: IncomingMessage | Http2ServerRequest): IncomingMessage => request as IncomingMessage;

/** The response to write to, at status 200, and a function that leaves it to the host as it was. */
export function borrow(response: ServerResponse | Http2ServerResponse): [ServerResponse, giveBack: () => void] {
  if (isHttp2Response(response)) {
    const reply = new Reply(response.req, response);
    return [reply as unknown as ServerResponse, () => reply.release()];
  }
  // Koa starts each response at 404, and goes by that if the request is left to it.
  const { statusCode } = response;
  response.statusCode = 200;
  return [response, () => Object.assign(response, { statusCode })];
}
