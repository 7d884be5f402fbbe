import { Duplex } from 'node:stream';

/** How much may be on its way unread. Redis cuts off a subscriber for which too much waits. */
const WINDOW = 256 * 1024;
const PIECE = 64 * 1024;
const BEAT_MS = 1000;
/** After this many silent beats, the other node is taken for dead. */
const SILENT_BEATS = 5;

/** Each side numbers its packets, since a backplane loses notes in an outage and says nothing. */
export type Packet = [
  number: number,
  ...([kind: 'data', bytes: Uint8Array] | [kind: 'read', total: number] | [kind: 'end' | 'abort', nothing?: undefined]),
];

/** A connection between two nodes, made of notes. The writer waits for the reader, as it would on a socket. */
export class Tunnel extends Duplex {
  readonly #post: (packet: Packet) => Promise<void>;
  readonly #timer = setInterval(() => this.#beat(), BEAT_MS).unref();
  #packetsOut = 0;
  #packetsIn = 0;
  #written = 0;
  /** How much of what was written the other side has read. */
  #taken = 0;
  #received = 0;
  /** How much the other side has been told was read here. */
  #granted = 0;
  #silence = 0;
  #resume: (() => void) | undefined;

  constructor(post: (packet: Packet) => Promise<void>) {
    super();
    this.#post = post;
  }

  #send(...body: Packet extends [number, ...infer Body] ? Body : never): void {
    this.#post([this.#packetsOut++, ...body]).catch((error) => this.destroy(error));
  }

  #beat(): void {
    if (++this.#silence > SILENT_BEATS) this.destroy(new Error('The other node does not answer.'));
    else this.#send('read', this.#granted);
  }

  #grant(): void {
    if (this.#received - this.#granted < WINDOW / 4) return;
    this.#granted = this.#received;
    this.#send('read', this.#granted);
  }

  receive(packet: Packet): void {
    this.#silence = 0;
    if (packet[0] !== this.#packetsIn++) {
      this.destroy(new Error('Data was lost between two nodes.'));
    } else if (packet[1] === 'data') {
      this.#received += packet[2].length;
      if (this.push(packet[2])) this.#grant();
    } else if (packet[1] === 'read') {
      this.#taken = packet[2];
      this.#resume?.();
    } else if (packet[1] === 'end') {
      this.push(null);
    } else {
      this.destroy();
    }
  }

  override _read(): void {
    this.#grant();
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: () => void): void {
    let at = 0;
    this.#resume = () => {
      for (; at < chunk.length; at += PIECE) {
        if (this.#written - this.#taken >= WINDOW) return;
        const piece = chunk.subarray(at, at + PIECE);
        this.#written += piece.length;
        this.#send('data', piece);
      }
      this.#resume = undefined;
      done();
    };
    this.#resume();
  }

  override _final(done: () => void): void {
    this.#send('end');
    done();
  }

  /** What was sent before an `end` may still wait to be read, so only a tunnel that is cut short says `abort`. */
  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#timer);
    this.#resume = undefined;
    if (!this.writableFinished || !this.readableEnded) this.#send('abort');
    done(error);
  }
}
