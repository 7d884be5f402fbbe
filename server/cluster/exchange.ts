import { Budget } from '../backplane/index.ts';
import type { AppContext } from '../session/context.ts';
import { newId } from '../session/ids.ts';
import { type Packet, Tunnel } from './tunnel.ts';

const MOST_TUNNELS = 1000;
/** How much may be on its way to one node. Redis cuts off a subscriber for which too much waits. */
const PEER_BYTES = 512 * 1024;

type Note = [tunnel: string, from: string, packet: Packet | 'open'];

/** Only nodes write to the channel, so the outline is enough to check. */
const isNote = (note: unknown): note is Note => Array.isArray(note) && note.length === 3;

/** Opens tunnels of one kind to other nodes, and takes theirs. */
export class Exchange {
  readonly #context: AppContext;
  readonly #kind: string;
  readonly #tunnels = new Map<string, Tunnel>();
  readonly #peers = new Map<string, { underWay: Budget; tunnels: number }>();

  constructor(context: AppContext, kind: string, take: (tunnel: Tunnel) => void) {
    this.#context = context;
    this.#kind = kind;
    const receive = ([id, from, packet]: Note): void => {
      if (packet !== 'open') this.#tunnels.get(id)?.receive(packet);
      else if (!this.isFull) take(this.#add(id, from));
    };
    // Closing the hub ends this.
    const { signal } = new AbortController();
    context.hub.listen(`${kind}:${context.node}`, (note) => isNote(note) && receive(note), signal);
  }

  get isFull(): boolean {
    return this.#tunnels.size >= MOST_TUNNELS;
  }

  open(node: string): Tunnel {
    const id = newId();
    const tunnel = this.#add(id, node);
    this.#post(id, node, 'open').catch((error) => tunnel.destroy(error));
    return tunnel;
  }

  async #post(id: string, to: string, packet: Note[2]): Promise<void> {
    const isHeard = await this.#context.hub.send(`${this.#kind}:${to}`, [id, this.#context.node, packet]);
    if (!isHeard) throw new Error('The other node is gone.');
  }

  #add(id: string, node: string): Tunnel {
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
}
