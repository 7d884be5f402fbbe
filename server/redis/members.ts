import { randomUUID } from 'node:crypto';
import type { Stop } from '../backplane/backplane.ts';
import type { Keys } from './keys.ts';
import type { Link } from './link.ts';

/** A node that has not been heard from for this long is dead, and the next node to notice removes its members. */
const LEASE_MS = 6000;
/** A member's value starts with its time of joining, in microseconds. */
const STAMP = 16;

const RENEW_LEASE = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
redis.call('ZADD', KEYS[1], now + ${LEASE_MS}, ARGV[1])`;

/** A notice names the member that changed. An empty one, as for a member put back in its old place, stands for any. */
const SET = `${RENEW_LEASE}
local own, members = KEYS[2], KEYS[3]
local channel, topic, id, stamp, data = ARGV[2], ARGV[3], ARGV[4], ARGV[5], ARGV[6]
local notice = id
if data then
  local before = redis.call('HGET', members, id)
  if before then stamp = string.sub(before, 1, ${STAMP}) elseif stamp ~= '' then notice = '' end
  if stamp == '' then stamp = string.format('%010d%06d', time[1], time[2]) end
  redis.call('HSET', own, id, topic)
  redis.call('HSET', members, id, stamp .. data)
else
  redis.call('HDEL', own, id)
  redis.call('HDEL', members, id)
end
redis.call('PUBLISH', channel, notice)
return stamp`;

/** Returns the number of members that Redis has for this node. */
const BEAT = `${RENEW_LEASE}
local nodePrefix, membersPrefix, channelPrefix = ARGV[2], ARGV[3], ARGV[4]
for _, dead in ipairs(redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', now)) do
  local members, topics = redis.call('HGETALL', nodePrefix .. dead), {}
  for i = 1, #members, 2 do
    redis.call('HDEL', membersPrefix .. members[i + 1], members[i])
    topics[members[i + 1]] = true
  end
  for topic in pairs(topics) do redis.call('PUBLISH', channelPrefix .. topic, '') end
  redis.call('DEL', nodePrefix .. dead)
  redis.call('ZREM', KEYS[1], dead)
end
return redis.call('HLEN', KEYS[2])`;

interface Member {
  topic: string;
  bytes: Uint8Array;
  /** Empty until Redis has given one. Kept so that a member that is put back has its old place. */
  stamp: string;
}

/** This node holds the truth about its own members, and brings Redis into line whenever they differ. */
export class Members {
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #node = randomUUID();
  readonly #own = new Map<string, Member>();
  readonly #watchers = new Set<(id: undefined) => void>();
  #behind = false;

  constructor(link: Link, keys: Keys) {
    this.#link = link;
    this.#keys = keys;
  }

  /** Does not fail in an outage: the change is made once Redis is back. */
  async set(topic: string, id: string, bytes: Uint8Array | undefined): Promise<void> {
    if (bytes) this.#own.set(id, { topic, bytes, stamp: this.#own.get(id)?.stamp ?? '' });
    else this.#own.delete(id);
    await this.#write(topic, id).catch(() => {
      this.#behind = true;
    });
  }

  async list(topic: string, ids?: string[]): Promise<Map<string, Uint8Array>> {
    const key = this.#keys.members(topic);
    const reply = await this.#link.call<(Buffer | null)[]>(...(ids ? ['HMGET', key, ...ids] : ['HGETALL', key]));
    const found = reply.flatMap((value, at): [string, Buffer][] =>
      value && (ids || at % 2 === 1) ? [[ids?.[at] ?? String(reply[at - 1]), value]] : [],
    );
    found.sort(([, a], [, b]) => Buffer.compare(a, b));
    return new Map(found.map(([id, value]) => [id, value.subarray(STAMP)]));
  }

  async watch(topic: string, listener: (id: string | undefined) => void): Promise<Stop> {
    const channel = this.#keys.channel('members', topic);
    const unlisten = this.#link.listen(channel, (notice) => listener(notice.toString() || undefined));
    await this.#link.subscribed(channel).catch((error) => {
      unlisten();
      throw error;
    });
    this.#watchers.add(listener);
    return () => {
      this.#watchers.delete(listener);
      unlisten();
    };
  }

  async beat(): Promise<void> {
    const keys = this.#keys;
    const expected = this.#own.size;
    const prefixes = [keys.node(''), keys.members(''), keys.channel('members', '')];
    const node = [keys.nodes(), keys.node(this.#node), this.#node];
    const found = await this.#link.call<number>('EVAL', BEAT, 2, ...node, ...prefixes);
    // They differ if this node was taken for dead, or Redis lost its data.
    if (found !== expected || this.#behind) await this.#rewrite();
  }

  /** To be called once the watchers' channels are subscribed again, so that no later change goes unseen. */
  async restore(): Promise<void> {
    this.#behind = true;
    await this.beat();
    for (const watcher of this.#watchers) watcher(undefined);
  }

  /** For after the members have left. If one could not, the node is left to expire, which removes it. */
  async retire(): Promise<void> {
    if (!this.#behind) await this.#link.call('ZREM', this.#keys.nodes(), this.#node).catch(() => {});
  }

  async #rewrite(): Promise<void> {
    this.#behind = false;
    const stored = await this.#link.call<Buffer[]>('HGETALL', this.#keys.node(this.#node));
    const topics = new Map([...this.#own].map(([id, { topic }]) => [id, topic]));
    for (let i = 0; i < stored.length; i += 2) topics.set(String(stored[i]), String(stored[i + 1]));
    await Promise.all([...topics].map(([id, topic]) => this.#write(topic, id)));
  }

  async #write(topic: string, id: string): Promise<void> {
    const member = this.#own.get(id);
    const keys = [this.#keys.nodes(), this.#keys.node(this.#node), this.#keys.members(topic)];
    const args = [this.#node, this.#keys.channel('members', topic), topic, id];
    const value = member ? [member.stamp, member.bytes] : [''];
    const stamp = await this.#link.call<Buffer>('EVAL', SET, keys.length, ...keys, ...args, ...value);
    const current = this.#own.get(id);
    if (current) current.stamp = stamp.toString();
  }
}
