// A request for a file may reach any node. It is passed on to the node that has the file, as HTTP inside a tunnel.

import { createServer, request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { Budget } from '../backplane/index.ts';
import type { AppContext } from '../session/context.ts';
import { newId } from '../session/ids.ts';
import { respondPlain } from '../transport/respond.ts';
import type { OwnRoute, Transport, TransportHooks } from '../transport/transport.ts';
import { type Packet, Tunnel } from './tunnel.ts';

const MOST_TUNNELS = 1000;
/** How much may be on its way to one node. Redis cuts off a subscriber for which too much waits. */
const PEER_BYTES = 512 * 1024;
/** Cookies stay on the node that took the request, which has already asked `identify` about them. */
const PASSED_ON = ['accept-encoding', 'content-length', 'domcast-ticket'];
const USER = 'domcast-user';
const OF_ONE_HOP = ['connection', 'keep-alive', 'transfer-encoding'];

type Note = [tunnel: string, from: string, packet: Packet | 'open'];

/** The query that lets any node pass a request on to this one. */
export const nodeQuery = ({ hub, node }: AppContext): string => (hub.shared ? `?node=${node}` : '');

const channelOf = (node: string): string => `relay:${node}`;

/** Only nodes write to the channel, so the outline is enough to check. */
const isNote = (note: unknown): note is Note => Array.isArray(note) && note.length === 3;

export class Relay implements TransportHooks {
  readonly #context: AppContext;
  readonly #tunnels = new Map<string, Tunnel>();
  readonly #peers = new Map<string, { underWay: Budget; tunnels: number }>();
  /** It listens on no port. Its only connections are tunnels. */
  readonly #server = createServer();

  constructor(transport: Transport) {
    const { context } = transport.sessions;
    this.#context = context;
    this.#server.on('request', async (request, response) => {
      const name = request.url!.slice(1);
      const header = request.headers[USER];
      const user = header ? Buffer.from(`${header}`.slice(1), 'base64url').toString('utf16le') : undefined;
      try {
        if (!(await transport.routeFor(name)?.serve(request, response, name, user))) respondPlain(response, 404);
      } catch (error) {
        transport.fail(response, error);
      }
    });
    // Closing the hub ends this.
    context.hub.listen(
      channelOf(context.node),
      (note) => isNote(note) && this.#receive(note),
      new AbortController().signal,
    );
  }

  #receive([id, from, packet]: Note): void {
    if (packet !== 'open') this.#tunnels.get(id)?.receive(packet);
    else if (this.#tunnels.size < MOST_TUNNELS) this.#server.emit('connection', this.#open(id, from));
  }

  async #post(id: string, to: string, packet: Note[2]): Promise<void> {
    const isHeard = await this.#context.hub.send(channelOf(to), [id, this.#context.node, packet]);
    if (!isHeard) throw new Error('The other node is gone.');
  }

  #open(id: string, node: string): Tunnel {
    const peer = this.#peers.get(node) ?? { underWay: new Budget(PEER_BYTES), tunnels: 0 };
    const tunnel = new Tunnel((packet) => this.#post(id, node, packet), peer.underWay);
    peer.tunnels++;
    this.#peers.set(node, peer);
    this.#tunnels.set(id, tunnel);
    return tunnel
      .on('error', () => {})
      .on('close', () => {
        this.#tunnels.delete(id);
        if (--peer.tunnels === 0) this.#peers.delete(node);
      });
  }

  forward(route: OwnRoute, url: URL): OwnRoute['serve'] | undefined {
    const node = url.searchParams.get('node') ?? '';
    if (!/^[\w-]{1,32}$/.test(node) || node === this.#context.node) return undefined;
    return (request, response, name, user) => {
      if (route.admit || request.method === 'GET' || request.method === 'HEAD')
        this.#send(node, request, response, name, user);
      else respondPlain(response, 405, { allow: 'GET, HEAD' });
      return true;
    };
  }

  #send(node: string, request: IncomingMessage, response: ServerResponse, name: string, user?: string): void {
    if (this.#tunnels.size >= MOST_TUNNELS) {
      respondPlain(response, 503);
      return;
    }
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([key]) => PASSED_ON.includes(key)));
    if (user !== undefined) headers[USER] = `=${Buffer.from(user, 'utf16le').toString('base64url')}`;
    const id = newId();
    const tunnel = this.#open(id, node);
    this.#post(id, node, 'open').catch((error) => tunnel.destroy(error));

    const onward = httpRequest({ method: request.method, path: `/${name}`, headers, createConnection: () => tunnel });
    onward.on('response', (answer) => {
      for (const [key, value] of Object.entries(answer.headers)) {
        if (!OF_ONE_HOP.includes(key)) response.setHeader(key, value!);
      }
      if (!request.complete) response.setHeader('connection', 'close');
      response.writeHead(answer.statusCode!).flushHeaders();
      pipeline(answer, response, () => {});
    });
    onward.on('error', (error) => {
      if (response.destroyed || response.headersSent) return;
      this.#context.log.warn(
        { node, reason: error.message },
        'A request could not be passed on to the node that it names.',
      );
      respondPlain(response, 502, { connection: 'close' });
    });
    response.on('close', () => tunnel.destroy());
    if (response.destroyed) tunnel.destroy();
    else if (request.method === 'POST') request.pipe(onward);
    else onward.end();
  }
}
