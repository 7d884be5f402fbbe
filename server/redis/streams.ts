// What Redis holds of each topic's messages: the history, and before it spare ones for nodes that must catch up.

import type { Entry, Guard, Retention } from '../backplane/backplane.ts';
import { Budget } from '../backplane/budget.ts';
import type { Keys } from './keys.ts';
import type { Link } from './link.ts';
import type { Wire } from './wire.ts';

const MiB = 1024 * 1024;
const SPARE_MS = 60_000;
const SPARE_MESSAGES = 10_000;
/** Spare messages are dropped from a stream that is larger than this, or than a quarter of Redis's memory. */
const STREAM_BYTES = 128 * MiB;
/** A long read is made of pages, so that heartbeats get through between them and a cut loses only one. */
const PAGE_BYTES = MiB / 4;
const PAGE_MESSAGES = 1000;
const PAGES_AT_ONCE = 8;
/** How many topics one sweep trims, since Redis does nothing else meanwhile. */
const SWEPT_TOPICS = 200;

/**
 * Drops the oldest spare messages while there are too many, or they are from before `before`, and notes when the next
 * will be that old. A message's offset counts the bytes before it. Older releases store none.
 */
const TRIM = `
local time = redis.call('TIME')
local now = time[1] * 1e6 + time[2]
local function trim(name, topic, stream, due, before, mostBytes)
  local known = redis.call('HMGET', topic, 'kept', 'offset')
  local spare = redis.call('XLEN', stream) - (known[1] or 0)
  while spare > 0 do
    local oldest = redis.call('XRANGE', stream, '-', '+', 'COUNT', 1)[1]
    local position = tonumber(string.match(oldest[1], '%d+'))
    local bytes = oldest[2][6] and (known[2] or 0) - oldest[2][6] or 0
    if position > before and spare <= ${SPARE_MESSAGES} and bytes <= mostBytes then
      return redis.call('ZADD', due, string.format('%.0f', position), name)
    end
    spare = spare - 1
    redis.call('XTRIM', stream, 'MAXLEN', (known[1] or 0) + spare)
  end
  redis.call('ZREM', due, name)
end`;

/**
 * Storing and announcing in one step gives all nodes one order. A position is Redis's clock in microseconds rather than
 * a count, so that positions still grow after Redis has lost its data. Each message names the one before it.
 */
const PUBLISH = `${TRIM}
if KEYS[4] and redis.sha1hex(redis.call('GET', KEYS[4]) or '') ~= ARGV[5] then
  return redis.error_reply('the lease of this node has run out')
end
local topic, stream = KEYS[1], KEYS[2]
local name, channel, message, mostBytes = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])
local known = redis.call('HMGET', topic, 'last', 'kept', 'count', 'expireMs', 'offset')
local previous, offset = known[1] or '0', known[5] or '0'
local count, expireMs = ARGV[6] or known[3] or '0', ARGV[7] or known[4] or '0'
local kept = math.min((known[2] or 0) + 1, tonumber(count))

local position = string.format('%.0f', math.max(now, previous + 1))
redis.call('XADD', stream, position .. '-0', 'previous', previous, 'message', message, 'offset', offset)
offset = string.format('%.0f', offset + #message)
redis.call('HSET', topic, 'last', position, 'kept', kept, 'count', count, 'expireMs', expireMs, 'offset', offset)
trim(name, topic, stream, KEYS[3], now - ${SPARE_MS * 1000}, mostBytes)

if kept == 0 then expireMs = '${SPARE_MS}' end
for _, key in ipairs({topic, stream}) do
  if expireMs == '0' then redis.call('PERSIST', key) else redis.call('PEXPIRE', key, expireMs) end
end
redis.call('PUBLISH', channel, position .. ' ' .. previous .. ' ' .. message)
return position`;

/** A full Redis lets a script go on once it has removed something, so each topic's turn starts with that. */
const SWEEP = `${TRIM}
local before = now - ARGV[3]
local names = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', string.format('%.0f', before), 'LIMIT', 0, ${SWEPT_TOPICS})
for _, name in ipairs(names) do
  redis.call('ZREM', KEYS[1], name)
  trim(name, ARGV[1] .. name, ARGV[2] .. name, KEYS[1], before, math.huge)
end
return #names`;

/** Every id is a position and `-0`. A range cannot leave out its start before Redis 6.2, so each starts one further. */
const PAGE = `
local command, from, to, most = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])
local step = command == 'XRANGE' and 1 or -1
local known = redis.call('HMGET', KEYS[1], 'last', 'kept')
if command == 'XREVRANGE' then most = math.min(most, known[2] or 0) end
local entries, bytes, more = {}, 0, 1
while more == 1 and bytes < ${PAGE_BYTES} and #entries < most do
  local entry = redis.call(command, KEYS[2], from, to, 'COUNT', 1)[1]
  if entry then
    entries[#entries + 1] = {entry[1], entry[2][2], entry[2][4]}
    bytes, from = bytes + #entry[2][4], string.format('%.0f-0', string.match(entry[1], '%d+') + step)
  else
    more = 0
  end
end
return {entries, more, known[1] or '0', known[2] or '0'}`;

type PageReply = [entries: [id: Buffer, previous: Buffer, message: Buffer][], more: 0 | 1, last: Buffer, kept: Buffer];

export interface Linked extends Entry {
  /** The position of the message before, or 0 if Redis knows of none. */
  previous: number;
}

interface Page {
  entries: Linked[];
  /** Whether the stream may go on. */
  more: boolean;
  /** The position of the topic's latest message, whether or not Redis still has it. */
  last: number;
  /** The length of the history. */
  kept: number;
}

export class Streams {
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #reading = new Budget(PAGES_AT_ONCE * PAGE_BYTES);
  #mostBytes = STREAM_BYTES;

  constructor(link: Link, keys: Keys) {
    this.#link = link;
    this.#keys = keys;
  }

  /** Resolves to the message's position. */
  async append(topic: string, bytes: Uint8Array, retention: Retention | undefined, lease?: Guard): Promise<number> {
    const keys = [this.#keys.topic(topic), this.#keys.messages(topic), this.#keys.spare()];
    if (lease) keys.push(this.#keys.state(lease.key));
    const args = [topic, this.#keys.channel('messages', topic), bytes, this.#mostBytes, lease?.digest ?? ''];
    const given = retention ? [retention.count, retention.expireMs] : [];
    return Number(await this.#link.call<Buffer>('EVAL', PUBLISH, keys.length, ...keys, ...args, ...given));
  }

  /** The next page of messages. */
  after(topic: string, position: number): Promise<Page> {
    return this.#page(topic, 'XRANGE', `${position + 1}-0`, '+', PAGE_MESSAGES);
  }

  /** Reads from the newest back, so that what is trimmed meanwhile leaves no gap. */
  async history(topic: string): Promise<Entry[]> {
    let page = await this.#page(topic, 'XREVRANGE', '+', '-', PAGE_MESSAGES);
    const { entries, kept } = page;
    while (page.more && page.entries.length > 0 && entries.length < kept) {
      const most = Math.min(kept - entries.length, PAGE_MESSAGES);
      page = await this.#page(topic, 'XREVRANGE', `${entries.at(-1)!.position - 1}-0`, '-', most);
      entries.push(...page.entries);
    }
    return entries.reverse();
  }

  /** Trims the topics that have gone quiet. A Redis that is nearly full loses every spare message. */
  async sweep(wire: Wire): Promise<void> {
    const memory = await wire.info('memory');
    const limit = Number(memory.get('maxmemory')) || Infinity;
    this.#mostBytes = Math.min(STREAM_BYTES, Math.floor(limit / 4));
    // A Redis that evicts is always about full, and still takes writes.
    const isTight = memory.get('maxmemory_policy') === 'noeviction' && Number(memory.get('used_memory')) > limit * 0.9;
    await this.#sweep(wire, isTight ? 0 : SPARE_MS);
  }

  dropSpare(wire: Wire): Promise<void> {
    return this.#sweep(wire, 0);
  }

  async #sweep(wire: Wire, ageMs: number): Promise<void> {
    const keys = this.#keys;
    const command = ['EVAL', SWEEP, 1, keys.spare(), keys.topic(''), keys.messages(''), ageMs * 1000];
    // The lease must be renewed soon, so what is left after a few rounds waits for the next beat.
    for (let round = 0; round < 50; round++) if ((await wire.call<number>(command)) < SWEPT_TOPICS) return;
  }

  #page(topic: string, ...range: [command: string, from: string, to: string, most: number]): Promise<Page> {
    return this.#reading.run(PAGE_BYTES, async () => {
      const keys = [this.#keys.topic(topic), this.#keys.messages(topic)];
      const [found, more, last, kept] = await this.#link.call<PageReply>('EVAL', PAGE, 2, ...keys, ...range);
      const entries = found.map(([id, previous, bytes]) => ({
        position: Number.parseInt(id.toString(), 10),
        previous: Number(previous),
        bytes,
      }));
      return { entries, more: more === 1, last: Number(last), kept: Number(kept) };
    });
  }
}
