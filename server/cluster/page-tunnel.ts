// A socket may reach any node. That node offers it to the one that has its page, and then only passes messages on.

import { SILENT, TRY_LATER } from '../../protocol/close-codes.ts';
import type { Hello } from '../../protocol/messages.ts';
import { VERSION } from '../../protocol/version.ts';
import { type Link, pack, readHello } from '../mirror/index.ts';
import type { Connection, Endpoint } from '../session/connection.ts';
import type { SessionManager } from '../session/manager.ts';
import { finishesWithin } from '../session/promises.ts';
import type { Arrival } from '../session/visit.ts';
import { Exchange } from './exchange.ts';
import { arrivalOf, type FindHome, type Home, homeAt, pauseAfter } from './homes.ts';
import { LEASE_MS, type Lease } from './lease.ts';
import { type Signal, Trunk } from './trunk.ts';
import type { Tunnel } from './tunnel.ts';

/** Hears what the other end says about one socket, and at last `undefined` if the trunk breaks. */
type Receiver = (content?: Signal | Uint8Array) => void;

interface Line {
  trunk: Trunk;
  sockets: Map<number, Receiver>;
}

export class PageTunnel {
  readonly #sessions: SessionManager;
  readonly #lease: Lease;
  readonly #findHome: FindHome;
  readonly #exchange: Exchange;
  /** The lines that this node has opened, by the node at the other end. */
  readonly #outgoing = new Map<string, Line>();
  readonly #trunks = new Set<Trunk>();
  /** The sockets that other nodes have passed here. */
  readonly #joined = new WeakSet<Link>();
  #lastId = 0;
  #isClosed = false;

  constructor(sessions: SessionManager, lease: Lease, findHome: FindHome) {
    this.#sessions = sessions;
    this.#lease = lease;
    this.#findHome = findHome;
    this.#exchange = new Exchange(sessions.context, 'sockets', (tunnel) => this.#lineOn(tunnel));
  }

  /** Resolves to false if the page is to be mounted here: this is its home, or its session is no more. */
  async join(connection: Connection, arrival: Arrival, hello: Hello): Promise<boolean> {
    try {
      for (let attempt = 1; !connection.closed && !this.#sessions.context.closing; attempt++) {
        const finding = this.#findHome(arrival);
        // A session's socket comes here without the cookies that a mount needs.
        if (!finding && this.#joined.has(connection.link)) break;
        const home = await (finding ?? homeAt(this.#lease, hello[2].split('.')[0]!, arrival));
        if (!home) return false;
        const isTaken = await this.#offer(connection, home, hello);
        if (isTaken || (isTaken === false && !finding)) return isTaken;
        await pauseAfter(attempt);
      }
    } catch (error) {
      // The backplane logs its own outages.
      if (Object(error).code !== 'BACKPLANE_UNAVAILABLE') throw error;
    }
    connection.close(TRY_LATER);
    return true;
  }

  /** Waits until the others have this node's last frames. Browsers that only passed through resume by another way. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const trunks = [...this.#trunks];
    for (const trunk of trunks) trunk.end();
    await finishesWithin(LEASE_MS, Promise.all(trunks.map(({ closed }) => closed)));
    for (const { sockets } of this.#outgoing.values()) for (const receive of sockets.values()) receive();
  }

  #lineOn(tunnel: Tunnel): Line {
    const sockets = new Map<number, Receiver>();
    const trunk = new Trunk(tunnel, (id, content) => {
      if (Array.isArray(content) && content[0] === 'offer') this.#consider(line, id, arrivalOf(content[1]), content[2]);
      else sockets.get(id)?.(content);
    });
    const line = { trunk, sockets };
    this.#trunks.add(trunk);
    trunk.closed.then(() => {
      this.#trunks.delete(trunk);
      for (const receive of sockets.values()) receive();
    });
    if (this.#isClosed) trunk.end();
    return line;
  }

  #lineTo(node: string): Line {
    const known = this.#outgoing.get(node);
    if (known?.trunk.isOpen) return known;
    const line = this.#lineOn(this.#lease.watch(node, this.#exchange.open(node)));
    this.#outgoing.set(node, line);
    line.trunk.closed.then(() => this.#outgoing.get(node) === line && this.#outgoing.delete(node));
    return line;
  }

  /** Resolves to the other node's answer, or to undefined if there was none. */
  #offer(connection: Connection, { node, introduction }: Home, hello: Hello): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const line = this.#lineTo(node);
      if (line.trunk.isFull) return resolve(undefined);
      const id = ++this.#lastId;
      line.sockets.set(id, (content) => {
        line.sockets.delete(id);
        const isTaken = content?.[0] === 'answer' ? content[1] : undefined;
        if (isTaken) this.#passOn(line, id, connection);
        resolve(isTaken);
      });
      line.trunk.signal(id, 'offer', introduction, pack(hello));
    });
  }

  #passOn({ trunk, sockets }: Line, id: number, connection: Connection): void {
    const { messageBytes, replayBytes } = this.#sessions.context.limits;
    /** One large frame alone must not count as a browser that does not read. */
    let largest = 0;
    sockets.set(id, (content) => {
      if (!(content instanceof Uint8Array)) return connection.close(content?.[0] === 'close' ? content[1] : TRY_LATER);
      largest = Math.max(largest, content.length);
      if (connection.link.buffered > largest + replayBytes * 16) connection.close(SILENT);
      else connection.link.write(content);
    });
    connection.onward = {
      onMessage(bytes) {
        if (trunk.isFull || trunk.waitingFor(id) > messageBytes + replayBytes) connection.close(TRY_LATER);
        else trunk.write(id, bytes);
      },
      onClose(code) {
        sockets.delete(id);
        trunk.signal(id, 'close', code);
      },
    };
    if (connection.closed) connection.onward.onClose(SILENT);
  }

  async #consider(line: Line, id: number, arrival: Arrival, bytes: Uint8Array): Promise<void> {
    const { trunk, sockets } = line;
    const hello = Buffer.from(bytes);
    sockets.set(id, () => sockets.delete(id));
    const isOurs = await this.#hasPage(arrival, readHello(hello, VERSION)).catch(() => false);
    // A node that is stopping lets the end of the trunk answer, which comes once all is saved.
    if (this.#sessions.context.closing || !sockets.delete(id)) return;
    trunk.signal(id, 'answer', isOurs);
    if (isOurs) this.#take(line, id, arrival).onMessage(hello);
  }

  async #hasPage(arrival: Arrival, hello: Hello | number | undefined): Promise<boolean> {
    if (!Array.isArray(hello)) return false;
    const finding = this.#findHome(arrival);
    if (finding) return !(await finding);
    const [, key, token] = hello;
    const { known, pending } = this.#sessions.registry;
    const visit = known.get(key) ?? pending.get(token);
    if (!visit || visit.user !== arrival.user) return false;
    // The browser never heard of this mount, so the other node makes a new one from its state.
    if (visit.token !== token) await visit.end(SILENT, 'save');
    return visit.token === token;
  }

  #take({ trunk, sockets }: Line, id: number, arrival: Arrival): Endpoint {
    const link: Link = {
      get buffered() {
        return trunk.waitingFor(id);
      },
      write(bytes) {
        if (trunk.isFull) link.close(TRY_LATER);
        else if (sockets.has(id)) trunk.write(id, bytes);
      },
      close(code) {
        if (!sockets.delete(id)) return;
        trunk.signal(id, 'close', code);
        queueMicrotask(() => endpoint.onClose(code));
      },
    };
    this.#joined.add(link);
    const endpoint = this.#sessions.accept(link, arrival);
    sockets.set(id, (content) => {
      if (content instanceof Uint8Array) return endpoint.onMessage(Buffer.from(content));
      sockets.delete(id);
      endpoint.onClose(content?.[0] === 'close' ? content[1] : SILENT);
    });
    return endpoint;
  }
}
