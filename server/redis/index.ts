import type { Backplane } from '../backplane/backplane.ts';
import { DomcastError } from '../errors.ts';
import { RedisConnection } from './connection.ts';
import { Keys } from './keys.ts';
import { Link } from './link.ts';
import { type RedisOptions, readOptions } from './options.ts';

export type { RedisOptions };

/** Shares topics, presence and saved state among any number of nodes. Needs the `redis` package. */
export function redisBackplane(options: RedisOptions): Backplane {
  const { prefix, ...address } = readOptions(options);
  const keys = new Keys(prefix, Number(address.url.pathname.slice(1)));

  return {
    shared: true,
    async open(log) {
      const link = new Link(await loadClient(), address, log);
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
