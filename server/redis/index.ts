import type { Backplane } from '../backplane/backplane.ts';
import { DomcastError } from '../errors.ts';
import { RedisConnection } from './connection.ts';
import { Keys } from './keys.ts';
import { Link } from './link.ts';

export interface RedisOptions {
  /** Such as `redis://user:password@host:6379/0`, or `rediss://…` for TLS. */
  url: string;
  /** Starts every key and channel, so that apps can share a Redis. The default is `domcast:`. */
  prefix?: string;
}

/** Shares topics, presence and saved state among any number of nodes. Needs the `redis` package. */
export function redisBackplane(options: RedisOptions): Backplane {
  const { url, prefix = 'domcast:' } = options ?? {};
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^rediss?:$/.test(address.protocol) || !address.host || !/^\/?\d*$/.test(address.pathname)) {
    // The URL is not quoted: it may hold a password.
    throw new DomcastError(
      'OPTION_INVALID',
      'redisBackplane needs { url }, like redis://host:6379 or rediss://host/0.',
    );
  }
  if (typeof prefix !== 'string') throw new DomcastError('OPTION_INVALID', "redisBackplane's prefix must be a string.");
  const keys = new Keys(prefix, Number(address.pathname.slice(1)));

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
    throw new DomcastError(
      'PEER_MISSING',
      'redisBackplane could not load the "redis" package. Run: npm install redis',
      {
        cause,
      },
    );
  }
}
