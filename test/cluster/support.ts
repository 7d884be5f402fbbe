import { redisBackplane } from 'domcast/redis';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { identify, serve } from '../session/support.ts';
import { startProxy } from '../support/proxy.ts';
import { startRedis } from '../support/redis.ts';

/** One Redis for a suite. `nodes` starts apps that share a prefix of their own, each with a `link` that can be cut. */
export function useCluster() {
  let clusters = 0;
  const cluster = {
    redis: undefined,
    async nodes(count, markup, mount, options = {}) {
      const prefix = `cluster${++clusters}:`;
      cluster.prefix = prefix;
      const start = async () => {
        const link = await startProxy({ target: cluster.redis.port });
        onTestFinished(link.close);
        const backplane = redisBackplane({ url: `redis://${link.url.host}`, prefix });
        const cutOff = () => Object.assign(link, { down: true }).cut();
        return { ...(await serve(markup, mount, { identify, backplane, ...options })), link, cutOff };
      };
      return Promise.all(Array.from({ length: count }, start));
    },
  };
  beforeAll(async () => {
    cluster.redis = await startRedis();
  });
  afterAll(() => cluster.redis.stop());
  return cluster;
}

/** Connects as the script does, which tries again for as long as it is turned away. */
export async function comeBack(client, { url }) {
  for (;;) {
    try {
      return await client.connect({ origin: url });
    } catch {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
