import type { Logger } from 'pino';
import type { Entry, Retention, Stop } from '../backplane/backplane.ts';
import { entriesOf, Feed, type StreamReply } from './feed.ts';
import type { Keys } from './keys.ts';
import type { Link } from './link.ts';

/** Beyond its history, every topic keeps this much for nodes that lose Redis while others still publish. */
const CATCH_UP_MS = 60_000;
const CATCH_UP_MESSAGES = 10_000;

/**
 * Storing and announcing in one step gives all nodes one order. A position is Redis's clock in microseconds rather than
 * a count, so that positions still grow after Redis has lost its data. Each message names the one before it.
 */
const PUBLISH = `
local topic, stream = KEYS[1], KEYS[2]
local channel, message = ARGV[1], ARGV[2]
local known = redis.call('HMGET', topic, 'last', 'kept', 'count', 'expireMs')
local previous = known[1] or '0'
local count, expireMs = ARGV[3] or known[3] or '0', ARGV[4] or known[4] or '0'
local kept = math.min((known[2] or 0) + 1, tonumber(count))

local time = redis.call('TIME')
local now = time[1] * 1e6 + time[2]
local position = string.format('%.0f', math.max(now, previous + 1))
redis.call('XADD', stream, position .. '-0', 'previous', previous, 'message', message)
redis.call('HSET', topic, 'last', position, 'kept', kept, 'count', count, 'expireMs', expireMs)

local spare = redis.call('XLEN', stream) - kept
if spare > 0 then
  local limit = string.format('%.0f', now - ${CATCH_UP_MS * 1000})
  local stale = #redis.call('XRANGE', stream, '-', limit, 'COUNT', math.min(spare, 100))
  redis.call('XTRIM', stream, 'MAXLEN', kept + math.min(spare - stale, ${CATCH_UP_MESSAGES}))
end

if kept == 0 then expireMs = '${CATCH_UP_MS}' end
for _, key in ipairs(KEYS) do
  if expireMs == '0' then redis.call('PERSIST', key) else redis.call('PEXPIRE', key, expireMs) end
end
redis.call('PUBLISH', channel, position .. ' ' .. previous .. ' ' .. message)
return position`;

const HISTORY = `
local kept = redis.call('HGET', KEYS[1], 'kept')
if not kept or kept == '0' then return {} end
return redis.call('XREVRANGE', KEYS[2], '+', '-', 'COUNT', kept)`;

export class Topics {
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #log: Logger;
  readonly #feeds = new Map<string, Feed>();

  constructor(link: Link, keys: Keys, log: Logger) {
    this.#link = link;
    this.#keys = keys;
    this.#log = log;
  }

  async publish(topic: string, bytes: Uint8Array, retention: Retention | undefined): Promise<void> {
    const channel = this.#keys.channel('messages', topic);
    const given = retention ? [retention.count, retention.expireMs] : [];
    const position = await this.#link.call<Buffer>('EVAL', PUBLISH, ...this.#keysOf(topic), channel, bytes, ...given);
    // As on the other backplanes, the publisher's own page shows the message by the time that this resolves.
    await this.#feeds.get(topic)?.reached(Number(position));
  }

  async history(topic: string): Promise<Entry[]> {
    return entriesOf(await this.#link.call<StreamReply>('EVAL', HISTORY, ...this.#keysOf(topic))).reverse();
  }

  follow(topic: string, listener: (entry: Entry) => void): Promise<Stop> {
    const feed = this.#feeds.get(topic) ?? new Feed(this.#link, this.#keys, this.#log, topic);
    this.#feeds.set(topic, feed);
    return feed.add(listener, () => this.#feeds.delete(topic));
  }

  async restore(): Promise<void> {
    await Promise.all([...this.#feeds.values()].map((feed) => feed.catchUp()));
  }

  interrupt(): void {
    for (const feed of this.#feeds.values()) feed.releaseWaiters();
  }

  #keysOf(topic: string): [count: number, ...keys: string[]] {
    return [2, this.#keys.topic(topic), this.#keys.messages(topic)];
  }
}
