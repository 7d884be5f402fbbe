import type { Backplane } from '../backplane/backplane.ts';
import { DomcastError } from '../errors.ts';
import { RedisConnection } from './connection.ts';
import { inOneSlot, Keys } from './keys.ts';
import { Link } from './link.ts';
import { type RedisClusterOptions, type RedisOptions, type RedisSentinelOptions, readOptions } from './options.ts';
import { Primary } from './primary.ts';

export type { RedisClusterOptions, RedisOptions, RedisSentinelOptions };

/** Shares topics, presence and saved state among any number of nodes. Needs the `redis` package. */
export function redisBackplane(options: RedisOptions | RedisSentinelOptions | RedisClusterOptions): Backplane {
  const { prefix, ...topology } = readOptions(options);
  const keys = new Keys(
    topology.kind === 'cluster' ? inOneSlot(prefix) : prefix,
    Number(topology.primary.url.pathname.slice(1)),
  );

  return {
    shared: true,
    async open(log) {
      const client = await loadClient();
      const link = new Link(client, new Primary(client, topology, keys.format()), log);
      const connection = new RedisConnection(link, keys, log);
      await link.start(connection);
      return connection;
    },
  };
}

async function loadClient(): Promise<typeof import('redis')> {
  try {
    return await import('redis');
  } catch (cause) {
    const message = 'redisBackplane could not load the "redis" package. Run: npm install redis';
    throw new DomcastError('PEER_MISSING', message, { cause });
  }
}
