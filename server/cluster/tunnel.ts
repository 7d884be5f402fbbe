import { Duplex } from 'node:stream';
import type { Budget } from '../backplane/index.ts';

/** How much may be unread on the other side. */
const WINDOW = 256 * 1024;
const PIECE = 64 * 1024;
const BEAT_MS = 1000;
/** A small packet is owned up to this much later, together with those that follow it. */
const REPORT_MS = 50;
/** After this many silent beats, the other node is taken for dead. */
const SILENT_BEATS = 5;

/**
 * Each side numbers its packets, since a backplane loses notes in an outage and says nothing. Older releases do not say
 * how much they have received.
 */
export type Packet = [
  number: number,
  ...(
    | [kind: 'data', bytes: Uint8Array]
    | [kind: 'read', read: number, received?: number]
    | [kind: 'end' | 'abort', nothing?: undefined]
  ),
];

/** A connection between two nodes, made of notes. The writer waits for the reader, as it would on a socket. */
export class Tunnel extends Duplex {
  readonly #post: (packet: Packet) => Promise<void>;
  readonly #underWay: Budget;
  readonly #timer = setInterval(() => this.#beat(), BEAT_MS).unref();
  #packetsOut = 0;
  #packetsIn = 0;
  #written = 0;
  /** How much of what was written the other side has read. */
  #taken = 0;
  /** How much of what was written has reached the other side, and so no longer counts as under way. */
  #arrived = 0;
  #received = 0;
  /** How much the other side has been told was read here. */
  #granted = 0;
  #silence = 0;
  /** How much the other side has been told was received here. */
  #reported = 0;
  #reporting: NodeJS.Timeout | undefined;
  #resume: (() => void) | undefined;

  /** `underWay` is common to all tunnels to one node. Bytes count until they arrive, so a slow reader holds none. */
  constructor(post: (packet: Packet) => Promise<void>, underWay: Budget) {
    super();
    this.#post = post;
    this.#underWay = underWay;
  }

  /** Nothing has come yet, or a beat is overdue. */
  get isQuiet(): boolean {
    return this.#packetsIn === 0 || this.#silence > 1;
  }

  #send(...body: Packet extends [number, ...infer Body] ? Body : never): void {
    this.#post([this.#packetsOut++, ...body]).catch((error) => this.destroy(error));
  }

  #beat(): void {
    if (++this.#silence > SILENT_BEATS) this.destroy(new Error('The other node does not answer.'));
    else this.#report();
  }

  #report(): void {
    clearTimeout(this.#reporting);
    this.#reporting = undefined;
    this.#reported = this.#received;
    this.#send('read', this.#granted, this.#received);
  }

  #noteArrived(total: number): void {
    const bytes = total - this.#arrived;
    this.#arrived = total;
    this.#underWay.give(bytes);
  }

  receive(packet: Packet): void {
    if (this.destroyed) return;
    this.#silence = 0;
    if (packet[0] !== this.#packetsIn++) {
      this.destroy(new Error('Data was lost between two nodes.'));
    } else if (packet[1] === 'data') {
      this.#received += packet[2].length;
      if (this.push(packet[2])) this.#granted = this.#received;
      if (this.#received - this.#reported >= PIECE / 4) this.#report();
      else this.#reporting ??= setTimeout(() => this.#report(), REPORT_MS).unref();
    } else if (packet[1] === 'read') {
      this.#taken = packet[2];
      this.#noteArrived(packet[3] ?? packet[2]);
      this.#resume?.();
    } else if (packet[1] === 'end') {
      this.push(null);
    } else {
      this.destroy();
    }
  }

  override _read(): void {
    if (this.#received - this.#granted < WINDOW / 4) return;
    this.#granted = this.#received;
    this.#report();
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, done: () => void): void {
    this.#sendPieces(chunk).then(done);
  }

  async #sendPieces(chunk: Buffer): Promise<void> {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const piece = chunk.subarray(at, at + PIECE);
      while (this.#written - this.#taken >= WINDOW && !this.destroyed) {
        await new Promise<void>((resolve) => {
          this.#resume = resolve;
        });
      }
      await new Promise<void>((resolve) => this.#underWay.take(piece.length, resolve));
      if (this.destroyed) return this.#underWay.give(piece.length);
      this.#written += piece.length;
      this.#send('data', piece);
    }
  }

  override _final(done: () => void): void {
    this.#send('end');
    done();
  }

  /** What was sent before an `end` may still wait to be read, so only a tunnel that is cut short says `abort`. */
  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#timer);
    clearTimeout(this.#reporting);
    this.#resume?.();
    this.#noteArrived(this.#written);
    if (!this.writableFinished || !this.readableEnded) this.#send('abort');
    done(error);
  }
}
