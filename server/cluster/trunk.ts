// Many sockets in one tunnel. What they say in one turn crosses together, and a frame for many of them crosses once.

import { decodeData, encodeData } from '../backplane/index.ts';
import type { Introduction } from './homes.ts';
import type { Tunnel } from './tunnel.ts';

/** How much may wait for the tunnel, for all its sockets together. */
const WAITING_BYTES = 32 * 1024 * 1024;
/** About what it costs to keep a message, however small. */
const NOTE_BYTES = 64;
/** Two viewers' frames with the same operations differ at most in these first bytes, which count handled messages. */
const HEAD = 6;
/** Each batch follows its length, which takes this many bytes. */
const PREFIX = 4;

/** What one end says about a socket, besides its messages. */
export type Signal =
  | [kind: 'offer', introduction: Introduction, hello: Uint8Array]
  | [kind: 'answer', isTaken: boolean]
  | [kind: 'close', code: number];

/** A number stands for the message at that place in the batch, with `head` in the place of its start. */
type Note = [socket: number, content: Signal | Uint8Array] | [socket: number, content: number, head?: Uint8Array];

const isSame = (a: Uint8Array, b: Uint8Array, start: number, end?: number): boolean =>
  a === b || Buffer.compare(a.subarray(start, end), b.subarray(start, end)) === 0;

function contentOf(note: Note, batch: Note[]): Signal | Uint8Array {
  const [, content, head] = note;
  if (typeof content !== 'number') return content;
  const model = batch[content]![1] as Uint8Array;
  return head ? Buffer.concat([head, model.subarray(HEAD)]) : model;
}

export class Trunk {
  /** Resolves when the tunnel has closed, for whatever reason. */
  readonly closed: Promise<void>;
  readonly #tunnel: Tunnel;
  readonly #receive: (socket: number, content: Signal | Uint8Array) => void;
  #batch: Note[] = [];
  /** The batch's latest message of each length, and its place. */
  readonly #models = new Map<number, [message: Uint8Array, place: number]>();
  /** The bytes that wait, for each socket and in all. `#charges` are those of the batch. */
  readonly #waiting = new Map<number, number>();
  #waitingInAll = 0;
  #charges: [socket: number, bytes: number][] = [];
  #unread: Buffer[] = [];
  #unreadBytes = 0;
  #wanted = PREFIX;

  constructor(tunnel: Tunnel, receive: (socket: number, content: Signal | Uint8Array) => void) {
    this.#tunnel = tunnel;
    this.#receive = receive;
    this.closed = new Promise((resolve) => tunnel.on('close', resolve));
    tunnel.on('data', (chunk) => this.#read(chunk)).on('end', () => this.end());
  }

  get isOpen(): boolean {
    return this.#tunnel.writable;
  }

  get isFull(): boolean {
    return this.#waitingInAll > WAITING_BYTES;
  }

  /** How many of a socket's bytes have not left this process yet. */
  waitingFor(socket: number): number {
    return this.#waiting.get(socket) ?? 0;
  }

  signal(socket: number, ...signal: Signal): void {
    this.#add([socket, signal], signal[0] === 'offer' ? signal[2].length : 0);
  }

  write(socket: number, message: Uint8Array): void {
    const [model, place = 0] = this.#models.get(message.length) ?? [];
    if (model && isSame(model, message, HEAD)) {
      this.#add(isSame(model, message, 0, HEAD) ? [socket, place] : [socket, place, message.subarray(0, HEAD)], 0);
      return;
    }
    if (message.length > HEAD) this.#models.set(message.length, [message, this.#batch.length]);
    this.#add([socket, message], message.length);
  }

  /** Sends what waits. The tunnel closes once the other end has done the same. */
  end(): void {
    this.#flush();
    this.#tunnel.end();
  }

  #add(note: Note, bytes: number): void {
    if (this.#batch.push(note) === 1) setImmediate(() => this.#flush());
    this.#charges.push([note[0], bytes + NOTE_BYTES]);
    this.#charge(note[0], bytes + NOTE_BYTES);
  }

  #charge(socket: number, bytes: number): void {
    const total = this.waitingFor(socket) + bytes;
    this.#waitingInAll += bytes;
    if (total > 0) this.#waiting.set(socket, total);
    else this.#waiting.delete(socket);
  }

  #flush(): void {
    const [batch, charges] = [this.#batch, this.#charges];
    this.#batch = [];
    this.#charges = [];
    this.#models.clear();
    if (batch.length === 0 || !this.isOpen) return;
    const body = encodeData(batch);
    const bytes = Buffer.allocUnsafe(PREFIX + body.length);
    bytes.set(body, bytes.writeUInt32BE(body.length));
    this.#tunnel.write(bytes, () => {
      for (const [socket, cost] of charges) this.#charge(socket, -cost);
    });
  }

  #read(chunk: Buffer): void {
    this.#unread.push(chunk);
    this.#unreadBytes += chunk.length;
    if (this.#unreadBytes < this.#wanted) return;
    let bytes = Buffer.concat(this.#unread);
    for (;;) {
      this.#wanted = PREFIX + (bytes.length < PREFIX ? 0 : bytes.readUInt32BE());
      if (bytes.length < this.#wanted) break;
      const batch = decodeData(bytes.subarray(PREFIX, this.#wanted)) as Note[];
      bytes = bytes.subarray(this.#wanted);
      for (const note of batch) this.#receive(note[0], contentOf(note, batch));
    }
    this.#unread = [bytes];
    this.#unreadBytes = bytes.length;
  }
}
