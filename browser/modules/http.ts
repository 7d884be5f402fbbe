// Stands in for a WebSocket that cannot get through: posts go up, and a streamed or a polled response comes down.

import { BROKEN, NO_CODE } from '../../protocol/close-codes.ts';
import { type Item, joinBytes, recordOf, recordReader, TRIAL_MS } from '../../protocol/records.ts';
import type { Socket } from '../outbox.ts';
import { page } from './shared/core.ts';

/** A request may fail only because it went through a node that was stopping. The server takes a repeat for what it is. */
const TRIES = 4;
const RETRY_MS = 100;

function request(name: string, init?: RequestInit): Promise<Response> {
  return fetch(new URL(`http/${name}`, page.$source), { method: 'POST', credentials: 'include', ...init });
}

async function persist(attempt: () => Promise<Response>, signal?: AbortSignal): Promise<Response> {
  for (let tries = 1; ; tries++) {
    const response = await attempt().catch(() => Response.error());
    if (response.ok) return response;
    const isRefused = response.status >= 400 && response.status < 500;
    if (tries === TRIES || isRefused || signal?.aborted) throw new Error('The server cannot be reached.');
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS * (tries - 1)));
  }
}

class HttpSocket implements Socket {
  readonly readyState = 1;
  binaryType: BinaryType = 'arraybuffer';
  onopen: Socket['onopen'] = null;
  onmessage: Socket['onmessage'] = null;
  onclose: Socket['onclose'] = null;
  readonly #closing = new AbortController();
  readonly #read = recordReader();
  readonly #unsent: Uint8Array[] = [];
  readonly #secret: string;
  /** Names the node that has the other end. */
  readonly #query: string;
  #posts = 0;
  #isPosting = false;
  #bytesReceived = 0;
  #canStream = false;

  constructor(secret: string, query: string) {
    this.#secret = secret;
    this.#query = query;
  }

  start(): void {
    this.onopen?.(new Event('open'));
    this.#keepListening().catch(() => this.#end(BROKEN));
    this.#tryStreaming().catch(() => {});
  }

  send(bytes: Uint8Array): void {
    this.#unsent.push(recordOf(bytes));
    if (!this.#isPosting) this.#postAll().catch(() => this.#end(BROKEN));
  }

  /** The request outlasts the page, which may be unloading. */
  close(code = NO_CODE): void {
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    this.#request('close', code, { keepalive: true, signal: null }).catch(() => {});
  }

  /** The server waits to hear that its close has arrived, so this closes in return. */
  #end(code: number): void {
    if (this.#closing.signal.aborted) return;
    this.close();
    this.onclose?.(new CloseEvent('close', { code }));
  }

  #request(name: string, count: number, init?: RequestInit): Promise<Response> {
    const headers = { 'content-type': 'application/octet-stream', 'domcast-ticket': `${this.#secret} ${count}` };
    return request(name + this.#query, { headers, signal: this.#closing.signal, ...init });
  }

  async #keepListening(): Promise<void> {
    for (;;) await persist(() => this.#listen(), this.#closing.signal);
  }

  /** Until this has shown that a response gets through in pieces, each one is asked to end as soon as it has news. */
  async #tryStreaming(): Promise<void> {
    // A page that is busy may be handed both of a trial's bytes at once, though they came apart.
    for (let tries = 0; tries < TRIES && !this.#canStream; tries++) {
      const reader = (await request('trial', { signal: this.#closing.signal })).body!.getReader();
      const { value } = await reader.read();
      const started = performance.now();
      while (!(await reader.read()).done);
      this.#canStream = value?.length === 1 && performance.now() - started > TRIAL_MS / 2;
    }
  }

  async #listen(): Promise<Response> {
    const before = this.#bytesReceived;
    const response = await this.#request(this.#canStream ? 'stream' : 'poll', before);
    if (!response.ok) return response;
    const reader = response.body!.getReader();
    for (;;) {
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      // However it ended, a response that brought something was no failure.
      if (!value) return this.#bytesReceived > before ? response : Response.error();
      this.#bytesReceived += value.length;
      for (const item of this.#read(value)) this.#take(item);
    }
  }

  #take(item: Item): void {
    if (typeof item === 'number') this.#end(item);
    else this.onmessage?.(new MessageEvent('message', { data: item.buffer }));
  }

  /** One post at a time keeps the order. Each takes what has gathered meanwhile, up to the size of one message. */
  async #postAll(): Promise<void> {
    this.#isPosting = true;
    while (this.#unsent.length > 0) {
      let size = 0;
      const beyond = this.#unsent.findIndex(({ length }, index) => {
        size += length;
        return index > 0 && size > page.$messageBytes;
      });
      const body = joinBytes(this.#unsent.splice(0, beyond < 0 ? Infinity : beyond));
      await persist(() => this.#request('send', this.#posts, { body }), this.#closing.signal);
      this.#posts++;
    }
    this.#isPosting = false;
  }
}

const isWanted = (): boolean =>
  !page.$connected && (page.$region ?? document.documentElement).getAttribute('data-domcast') !== 'closed';

/** A WebSocket that was only slow, and opens first, still wins. Rejects if the server cannot be reached this way either. */
export default async function fallBack(connect: (standIn: Socket) => void): Promise<void> {
  if (!isWanted()) return;
  const [secret, query] = await (await persist(() => request('open'))).json();
  const socket = new HttpSocket(secret, query);
  if (!isWanted()) return socket.close();
  connect(socket);
  socket.start();
}
