import { GOING_AWAY, LEFT, MALFORMED, RELOAD, SILENT, TOO_FAST, TRY_LATER } from '../../protocol/close-codes.ts';
import { ACK, type Hello } from '../../protocol/messages.ts';
import { VERSION } from '../../protocol/version.ts';
import {
  afterMicrotasks,
  commandOperation,
  type Link,
  pack,
  readHello,
  readMessage,
  receive,
} from '../mirror/index.ts';
import type { AppContext } from './context.ts';
import type { Arrival, Visit } from './visit.ts';

/** The burst, in seconds of the steady rate. */
const BURST_SECONDS = 5;
const LEAVING_MS = 3000;
const UPGRADE_MS = 5000;

/** What the transport tells of one socket. */
export interface Endpoint {
  onMessage(bytes: Buffer): void;
  onClose(code: number): void;
  onViolation(reason: string): void;
  close(code: number): void;
}

export interface ConnectionOwner {
  readonly context: AppContext;
  greet(connection: Connection, arrival: Arrival, hello: Hello): Promise<void>;
  lose(connection: Connection, visit: Visit | undefined): void;
}

/** Firefox closes a page's sockets before the page can say that it is leaving. A proxy may use the same code, though. */
function endUnlessBack(visit: Visit): void {
  setTimeout(() => visit.connected || visit.end(LEFT, 'save'), LEAVING_MS).unref();
}

/** One socket, from its hello to its close: its heartbeat, its rate and the checks on its messages. */
export class Connection implements Endpoint {
  readonly link: Link;
  readonly user: string | undefined;
  visit: Visit | undefined;
  closed = false;
  /** Set while the socket only passes through to another node, which then does all the checking. */
  onward: Pick<Endpoint, 'onMessage' | 'onClose'> | undefined;
  readonly #owner: ConnectionOwner;
  /** Kept until the hello. */
  #arrival: Arrival | undefined;
  #nextBeat: number;
  #missed = 0;
  /** When the messages so far would have come at the steady rate. */
  #clock = -Infinity;
  /** The messages that wait for the microtasks of the one before them. */
  #backlog: Buffer[] | undefined;

  constructor(owner: ConnectionOwner, link: Link, arrival: Arrival) {
    this.#owner = owner;
    this.link = link;
    this.user = arrival.user;
    this.#arrival = arrival;
    this.#nextBeat = performance.now() + owner.context.limits.heartbeatMs;
  }

  /** Messages can come in one read. A browser runs microtasks between events, and Preact and Vue render in those. */
  onMessage(bytes: Buffer): void {
    if (this.#backlog) this.#backlog.push(bytes);
    else {
      this.#backlog = [bytes];
      this.#takeNext();
    }
  }

  #takeNext(): void {
    const bytes = this.#backlog?.shift();
    if (!bytes) this.#backlog = undefined;
    else {
      this.#take(bytes);
      afterMicrotasks(() => this.#takeNext());
    }
  }

  #take(bytes: Buffer): void {
    if (this.closed) return;
    try {
      if (this.#arrival) this.#onHello(bytes, this.#arrival);
      else if (this.onward) this.onward.onMessage(bytes);
      else if (this.visit?.live.isInDoubt) this.close(TRY_LATER);
      else this.#onMessage(bytes);
    } catch (error) {
      this.#fail(error);
    }
  }

  #onHello(bytes: Buffer, arrival: Arrival): void {
    this.#arrival = undefined;
    const hello = readHello(bytes, VERSION);
    if (hello === undefined) this.#refuse(MALFORMED, 'its first message was not a hello');
    else if (typeof hello === 'number') this.close(RELOAD);
    else if (hello[0] < VERSION) this.#upgrade(hello);
    else this.#owner.greet(this, arrival, hello).catch((error) => this.#fail(error));
  }

  /** An older script reloads by a module, which keeps the tab's key. The close is for one that cannot. */
  #upgrade([, key, token, url]: Hello): void {
    this.link.write(pack([0, ...commandOperation('upgrade', url, key, token)]));
    setTimeout(() => this.closed || this.close(RELOAD), UPGRADE_MS).unref();
  }

  #onMessage(bytes: Buffer): void {
    const { visit } = this;
    // A socket that was replaced still delivers what it had read, and the browser sends all that again on the new one.
    if (visit && visit.viewer.link !== this.link) return;
    const { limits, closing } = this.#owner.context;
    const message = readMessage(bytes);
    if (!message || !visit) {
      this.#refuse(MALFORMED, 'a message was malformed');
      return;
    }
    this.#missed = 0;
    // An answer to one of our own pings does not count against the browser.
    if (message[0] !== ACK || !visit.viewer.takePing()) {
      const now = performance.now();
      this.#clock = Math.max(this.#clock, now - BURST_SECONDS * 1000) + 1000 / limits.eventsPerSecond;
      if (this.#clock > now) {
        this.#refuse(TOO_FAST, 'it went past limits.eventsPerSecond');
        return;
      }
    }
    // A closing app starts no more listeners. The browser keeps what it has sent until it is handled.
    if (!closing || message[0] === ACK) receive(visit.live.mirror, visit.viewer, message);
  }

  /** Called often; acts once in each heartbeat. */
  beat(now: number): void {
    if (now < this.#nextBeat || this.onward) return;
    const { heartbeatMs } = this.#owner.context.limits;
    this.#nextBeat = Math.max(this.#nextBeat + heartbeatMs, now + heartbeatMs / 2);
    if (this.#missed++ >= 2) this.close(SILENT);
    // The first ping tells a browser that it is up to date, so it must not come before a snapshot that is due.
    else if (this.visit && !this.visit.viewer.dueSnapshot) this.visit.viewer.ping();
  }

  onClose(code: number): void {
    while (this.#backlog?.length) this.#take(this.#backlog.shift()!);
    this.#end(code);
  }

  #end(code: number): void {
    if (this.closed) return;
    this.closed = true;
    this.onward?.onClose(code);
    const { visit } = this;
    const current = visit?.viewer.link === this.link ? visit : undefined;
    if (code === LEFT) current?.end(LEFT, 'discard');
    // The script does not come back from these, so there is nothing to wait for.
    else if (code >= RELOAD) current?.end(code, 'save');
    else if (code === GOING_AWAY && current) endUnlessBack(current);
    this.#owner.lose(this, current?.lifetime.ended ? undefined : current);
  }

  /** The socket broke the WebSocket protocol, or `limits.messageBytes`. */
  onViolation(reason: string): void {
    this.#refuse(MALFORMED, `of a violation (${reason})`);
  }

  close(code: number): void {
    this.link.close(code);
    this.#end(code);
  }

  #refuse(code: number, reason: string): void {
    (this.visit?.log ?? this.#owner.context.log).warn({ code }, `A socket was closed because ${reason}.`);
    this.close(code);
  }

  #fail(error: unknown): void {
    this.#owner.context.counters.errors++;
    (this.visit?.log ?? this.#owner.context.log).error({ err: error }, 'A message could not be handled.');
    this.close(TRY_LATER);
  }
}
