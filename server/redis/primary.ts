// Where the primary is now. Sentinels, or the nodes of a cluster, are asked, and most of them are believed.

import { adviceFor } from './fitness.ts';
import type { Address, Topology } from './options.ts';
import { type Client, createSocket, destroySocket } from './wire.ts';

/** A server that has not answered by then has no say. */
const ANSWER_MS = 2000;

type Socket = ReturnType<typeof createSocket>;
type SlotRange = [first: number, last: number, primary: [host: string | null, port: number]];

const hostOf = (name: string, port: string | number): string => `${name.includes(':') ? `[${name}]` : name}:${port}`;

async function askSentinel(socket: Socket, name: string): Promise<string> {
  const found = await socket.sendCommand<[string, string] | null>(['SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name]);
  if (!found) throw new Error(`the sentinels watch no primary named "${name}"`);
  return hostOf(...found);
}

async function askCluster(socket: Socket, key: string, { url }: Address): Promise<string> {
  const slot = await socket.sendCommand<number>(['CLUSTER', 'KEYSLOT', key]);
  const ranges = await socket.sendCommand<SlotRange[]>(['CLUSTER', 'SLOTS']);
  const [name, port] = ranges.find(([first, last]) => first <= slot && slot <= last)?.[2] ?? [];
  if (!port) throw new Error(`no node of the cluster serves slot ${slot}`);
  // With no name, it means the host on which it was asked.
  return name ? hostOf(name, port) : `${url.hostname}:${port}`;
}

export class Primary {
  /** Names this Redis in messages. */
  readonly label: string;
  readonly kind: Topology['kind'];
  readonly #client: Client;
  readonly #topology: Topology;
  readonly #key: string;
  readonly #sockets = new Map<Address, Socket>();
  #host: string | undefined;

  /** `key` is any of the app's. In a cluster, they all share a slot. */
  constructor(client: Client, topology: Topology, key: string) {
    this.#client = client;
    this.#topology = topology;
    this.#key = key;
    this.kind = topology.kind;
    this.label = topology.servers.map(({ url }) => url.host).join(', ');
  }

  async find(): Promise<Address> {
    const { kind, primary } = this.#topology;
    if (kind === 'single') return primary;
    // A cluster's node says by itself when it has lost the slot, so nobody need be asked again until then.
    this.#host = await this.#vote().finally(() => kind === 'cluster' && this.close());
    const url = new URL(primary.url);
    url.host = this.#host;
    return { ...primary, url };
  }

  /** Rejects if the sentinels have chosen another. The old one takes writes for some seconds more, and loses them. */
  async confirm(): Promise<void> {
    if (this.kind !== 'sentinel') return;
    const host = await this.#vote().catch(() => this.#host);
    if (host !== this.#host) throw new Error(`its primary has moved to ${host}`);
  }

  close(): void {
    for (const socket of this.#sockets.values()) destroySocket(socket);
    this.#sockets.clear();
  }

  async #vote(): Promise<string> {
    const results = await Promise.allSettled(this.#topology.servers.map((server) => this.#ask(server)));
    const answers = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
    // In a tie, the present primary stays.
    const votes = (host: string): number =>
      answers.filter((answer) => answer === host).length + (host === this.#host ? 0.5 : 0);
    const [winner] = answers.toSorted((a, b) => votes(b) - votes(a));
    if (winner) return winner;
    const failures = results.map((result) => result.status === 'rejected' && result.reason);
    throw failures.find((failure) => adviceFor(failure, this.kind)) ?? failures[0];
  }

  async #ask(server: Address): Promise<string> {
    const topology = this.#topology;
    const socket = this.#sockets.get(server) ?? createSocket(this.#client, server, () => {});
    this.#sockets.set(server, socket);
    const ask = async (): Promise<string> => {
      if (!socket.isOpen) await socket.connect();
      return topology.kind === 'sentinel' ? askSentinel(socket, topology.name) : askCluster(socket, this.#key, server);
    };
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error(`no answer from ${server.url.host}`)), ANSWER_MS);
        ask().then(resolve, reject);
      });
    } catch (error) {
      if (this.#sockets.get(server) === socket) this.#sockets.delete(server);
      destroySocket(socket);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}
