import type { Logger } from 'pino';
import type { Entry, Retention, Stop } from '../backplane/backplane.ts';
import { Budget } from '../backplane/budget.ts';
import { Feed } from './feed.ts';
import type { Keys } from './keys.ts';
import type { Link } from './link.ts';
import type { Streams } from './streams.ts';

/** More on its way at once would hold up this node's other commands, and could fill Redis's buffer for its feeds. */
const SENDING_BYTES = 1024 * 1024;
/** About what a message costs however small it is: its script, and its keys. */
const COMMAND_BYTES = 2048;

export class Topics {
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #streams: Streams;
  readonly #log: Logger;
  readonly #feeds = new Map<string, Feed>();
  readonly #sending = new Budget(SENDING_BYTES);

  constructor(link: Link, keys: Keys, streams: Streams, log: Logger) {
    this.#link = link;
    this.#keys = keys;
    this.#streams = streams;
    this.#log = log;
  }

  publish(topic: string, bytes: Uint8Array, retention: Retention | undefined): Promise<void> {
    return this.#sending.run(bytes.length + COMMAND_BYTES, async () => {
      const position = await this.#streams.append(topic, bytes, retention);
      // As on the other backplanes, the publisher's own page shows the message by the time that this resolves.
      await this.#feeds.get(topic)?.reached(position);
    });
  }

  /** It waits in line, so that it has the messages of earlier calls. */
  history(topic: string): Promise<Entry[]> {
    return this.#sending.run(0, () => this.#streams.history(topic));
  }

  follow(topic: string, listener: (entry: Entry) => void): Promise<Stop> {
    const feed = this.#feeds.get(topic) ?? new Feed(this.#link, this.#keys, this.#streams, this.#log, topic);
    this.#feeds.set(topic, feed);
    return feed.add(listener, () => this.#feeds.delete(topic));
  }

  async restore(): Promise<void> {
    await Promise.all([...this.#feeds.values()].map((feed) => feed.catchUp()));
  }

  interrupt(): void {
    for (const feed of this.#feeds.values()) feed.releaseWaiters();
  }
}
