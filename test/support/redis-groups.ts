// Redis as it is run in production, on loopback. Each group's `options` are for `redisBackplane`.

import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './port.ts';
import { startRedis } from './redis.ts';

const QUICK_SYNC = ['--repl-diskless-sync-delay', '0'];
const SLOTS = 16_384;

async function until(what, condition) {
  const deadline = Date.now() + 50_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(100);
  }
}

const inSync = (replica) =>
  until('a replica', () => replica.cli('INFO', 'replication').includes('master_link_status:up'));
const stopAll = (servers) => Promise.all(servers.map((server) => server.stop()));

/** A primary, its replica, and three sentinels that take a primary for dead after `downAfterMs`. */
export async function startSentinels({ downAfterMs = 1000 } = {}) {
  const name = 'main';
  const first = await startRedis(QUICK_SYNC);
  const second = await startRedis([...QUICK_SYNC, '--replicaof', '127.0.0.1', `${first.port}`]);
  await inSync(second);
  const config = `sentinel monitor ${name} 127.0.0.1 ${first.port} 2
    sentinel down-after-milliseconds ${name} ${downAfterMs}
    sentinel failover-timeout ${name} 3000\n`;
  const sentinels = [];
  while (sentinels.length < 3) sentinels.push(await startRedis(['--sentinel'], undefined, config));
  const isReady = ({ cli }) =>
    cli('SENTINEL', 'REPLICAS', name).includes('master-link-status\nok') &&
    cli('SENTINEL', 'MASTER', name).includes('num-other-sentinels\n2');
  await until('the sentinels to meet', () => sentinels.every(isReady));
  const servers = [first, second];
  return {
    options: { sentinels: sentinels.map(({ url }) => url), name },
    servers,
    sentinels,
    /** The one that the last sentinel names now. */
    primary() {
      const named = sentinels[2].cli('SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name);
      return servers.find(({ port }) => named.endsWith(`\n${port}`));
    },
    stop: () => stopAll([...sentinels, ...servers]),
  };
}

/** Three masters, with a third of the slots each. */
export async function startCluster() {
  const servers = [];
  async function add() {
    const bus = await freePort();
    const settings = ['--cluster-enabled', 'yes', '--cluster-port', `${bus}`, '--cluster-node-timeout', '2000'];
    const server = await startRedis([...QUICK_SYNC, ...settings]);
    for (const other of servers) other.cli('CLUSTER', 'MEET', '127.0.0.1', `${server.port}`, `${bus}`);
    servers.push(Object.assign(server, { id: server.cli('CLUSTER', 'MYID') }));
    return server;
  }
  for (const third of [0, 1, 2]) {
    const [from, to] = [third, third + 1].map((index) => Math.floor((SLOTS * index) / 3));
    (await add()).cli('CLUSTER', 'ADDSLOTSRANGE', `${from}`, `${to - 1}`);
  }
  const masters = [...servers];
  await until('the cluster', () => masters.every(({ cli }) => cli('CLUSTER', 'INFO').includes('cluster_state:ok')));
  return {
    options: { cluster: masters.map(({ url }) => url) },
    masters,
    async addReplicaOf(master) {
      const replica = await add();
      await until('a new node', () => replica.cli('CLUSTER', 'REPLICATE', master.id) === 'OK');
      await inSync(replica);
      await until('all to know it', () => masters.every(({ cli }) => cli('CLUSTER', 'NODES').includes('slave')));
      return replica;
    },
    stop: () => stopAll(servers),
  };
}
