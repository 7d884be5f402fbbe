// A watcher may reach any node, but the session lives on one. The others pass the page and the socket on to it.

import { randomUUID } from 'node:crypto';
import { MALFORMED, RESTARTING, SILENT, TRY_LATER } from '../../protocol/close-codes.ts';
import { LONGEST_TIMER_MS } from '../limits.ts';
import type { Link } from '../mirror/index.ts';
import type { Endpoint } from '../session/connection.ts';
import type { SessionManager } from '../session/manager.ts';
import type { Arrival } from '../session/visit.ts';

export interface RemotePage {
  type: string;
  markup: string;
}

type Render = (arrival: Arrival) => Promise<RemotePage | undefined>;

const PAGE_MS = 3000;
/** About what it costs to pass on a message, however small. */
const NOTE_BYTES = 256;

const channelOf = (node: string): string => `tunnel:${node}`;

export class PageTunnel {
  readonly #sessions: SessionManager;
  readonly #render: Render;
  /** Both ends of each socket, and each page that has been asked for, by id. */
  readonly #receivers = new Map<string, (kind: string, data: unknown) => void>();

  /** `render` makes a page that another node asks for. */
  constructor(sessions: SessionManager, render: Render) {
    const { context, signal } = sessions;
    this.#sessions = sessions;
    this.#render = render;
    signal.addEventListener('abort', () => {
      for (const receive of this.#receivers.values()) receive('close', RESTARTING);
    });
    context.hub.listen(channelOf(context.node), (note) => Array.isArray(note) && this.#receive(note), signal);
  }

  /** A note that is lost would leave a gap in the stream, so its socket is closed. */
  #send(node: string, id: string, kind: string, data: unknown): void {
    this.#sessions.context.hub
      .send(channelOf(node), [id, kind, data])
      .catch(() => this.#receivers.get(id)?.('close', TRY_LATER));
  }

  /** Cookies stay on the node that got them. */
  #introduce(node: string, id: string, kind: string, { url, user }: Arrival): void {
    this.#send(node, id, kind, [this.#sessions.context.node, url.href, user]);
  }

  page(node: string, arrival: Arrival): Promise<RemotePage | undefined> {
    const id = randomUUID();
    return new Promise((resolve) => {
      const finish = (_kind?: string, data?: unknown): void => {
        clearTimeout(timer);
        this.#receivers.delete(id);
        resolve(Array.isArray(data) ? { type: data[0], markup: data[1] } : undefined);
      };
      const timer = setTimeout(finish, PAGE_MS);
      this.#receivers.set(id, finish);
      this.#introduce(node, id, 'get', arrival);
    });
  }

  /** Passes a socket on, if its URL names another node. */
  socket(link: Link, arrival: Arrival): Endpoint | undefined {
    const node = arrival.url.searchParams.get('node');
    if (!node || node === this.#sessions.context.node) return undefined;
    const id = randomUUID();
    const { heartbeatMs, replayBytes, messageBytes, pendingSessions } = this.#sessions.context.limits;
    const isFull = this.#receivers.size >= pendingSessions;
    /** What was passed on since the other end last said anything. Anyone can name a node that is not there. */
    let unanswered = 0;
    const close = (code: number): void => {
      if (!this.#receivers.delete(id)) return;
      clearTimeout(watchdog);
      link.close(code);
      this.#send(node, id, 'close', code);
    };
    const watchdog = setTimeout(close, Math.min(heartbeatMs * 3, LONGEST_TIMER_MS), SILENT).unref();
    this.#receivers.set(id, (_kind, data) => {
      unanswered = 0;
      watchdog.refresh();
      if (!(data instanceof Uint8Array)) close(Number(data));
      else if (link.buffered > replayBytes * 16) close(SILENT);
      else link.write(data);
    });
    if (isFull) close(TRY_LATER);
    else this.#introduce(node, id, 'open', arrival);
    return {
      onMessage: (bytes) => {
        unanswered += bytes.length + NOTE_BYTES;
        if (unanswered > messageBytes + replayBytes) close(SILENT);
        if (this.#receivers.has(id)) this.#send(node, id, 'data', bytes);
      },
      onClose: close,
      onViolation: () => close(MALFORMED),
      close,
    };
  }

  #receive([id, kind, data]: unknown[]): void {
    if (typeof id !== 'string') return;
    if ((kind !== 'get' && kind !== 'open') || !Array.isArray(data)) {
      this.#receivers.get(id)?.(`${kind}`, data);
      return;
    }
    const [node, href, user] = data;
    const arrival = { url: new URL(href), headers: {}, user };
    if (kind === 'open') this.#serveSocket(node, id, arrival);
    else {
      const answer = (page?: RemotePage): void => this.#send(node, id, 'page', page && [page.type, page.markup]);
      this.#render(arrival).then(answer, () => answer());
    }
  }

  #serveSocket(node: string, id: string, arrival: Arrival): void {
    const link: Link = {
      buffered: 0,
      write: (bytes) => this.#send(node, id, 'data', bytes),
      close: (code) => {
        this.#send(node, id, 'close', code);
        queueMicrotask(() => this.#receivers.get(id)?.('close', code));
      },
    };
    const endpoint = this.#sessions.accept(link, arrival);
    this.#receivers.set(id, (_kind, data) => {
      if (data instanceof Uint8Array) return endpoint.onMessage(Buffer.from(data));
      this.#receivers.delete(id);
      endpoint.onClose(Number(data));
    });
  }
}
