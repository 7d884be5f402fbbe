import { createHash } from 'node:crypto';

/** The version of everything that domcast keeps in Redis: these names, and what is under them. */
export const FORMAT = 1;

/**
 * A cluster chooses a key's slot by what is between its braces. An app's keys share one, because its scripts span
 * several keys, and because its commands must run in the order in which they were sent.
 */
export const inOneSlot = (prefix: string): string =>
  `${prefix}{${createHash('sha256').update(prefix).digest('hex').slice(0, 4)}}:`;

export class Keys {
  readonly prefix: string;
  /** Channels are common to all of a server's databases, so their names say which one they belong to. */
  readonly #channels: string;

  constructor(prefix: string, database: number) {
    this.prefix = prefix;
    this.#channels = `${prefix}${database}:`;
  }

  format(): string {
    return `${this.prefix}format`;
  }

  /** A string. The key that it was saved under is a secret, so only its hash is sent. */
  state(key: string): string {
    return `${this.prefix}state:${createHash('sha256').update(key).digest('hex')}`;
  }

  /** A hash: the topic's retention, its last position, the length of its history and the bytes published so far. */
  topic(name: string): string {
    return `${this.prefix}topic:${name}`;
  }

  /** A stream: the history, and before it the recent messages that a node may need to catch up. */
  messages(topic: string): string {
    return `${this.prefix}messages:${topic}`;
  }

  /** A sorted set of the topics that have more messages than their history, by the position of the oldest. */
  spare(): string {
    return `${this.prefix}spare`;
  }

  /** A hash from each member's id to its time of joining and its data. */
  members(topic: string): string {
    return `${this.prefix}members:${topic}`;
  }

  /** A sorted set of nodes, by the time at which each counts as dead. */
  nodes(): string {
    return `${this.prefix}nodes`;
  }

  /** A hash from the id of each of the node's members to its topic. */
  node(id: string): string {
    return `${this.prefix}node:${id}`;
  }

  channel(kind: 'messages' | 'members' | 'notes', name: string): string {
    return `${this.#channels}${kind}:${name}`;
  }
}
