// Whether a Redis can serve at all, so that a set-up that never will fails at the start and not at the first use.

import { randomUUID } from 'node:crypto';
import type { Keys } from './keys.ts';
import type { Topology } from './options.ts';
import type { Argument, Wire } from './wire.ts';

/** The first with streams. */
const OLDEST = '5.0';
const CREDENTIALS = /WRONGPASS|NOAUTH|ERR AUTH|invalid password/;

/** What to do about each failure that trying again cannot mend, by its code and message. */
const ADVICE: [RegExp, string][] = [
  [CREDENTIALS, "Check the URL's user and password, which must be percent-encoded."],
  [/DB index/, "Check the URL's database."],
  [/CROSSSLOT|MOVED|CLUSTERDOWN|in cluster mode/, 'It is a node of a cluster. Give { cluster: [urls] }.'],
  [/in sentinel mode/, 'Give { sentinels: [urls], name }.'],
  [/READONLY/, 'It is a replica. Give the URL of the primary.'],
  [/watch no primary/, 'Give the name from their "sentinel monitor" line.'],
  [/unknown command .SENTINEL/, "It is no sentinel. Give the sentinels' own URLs, whose port is usually 26379."],
  [/cluster support disabled|unknown command .CLUSTER/, 'It is no node of a cluster. Give { url }.'],
  [/its version is/, `domcast needs Redis ${OLDEST} or later.`],
  [/arguments for 'auth'/, 'It is older than Redis 6, and has no users. Give a password alone.'],
  [
    /NOPERM|no permissions|unknown command|can't (run|access|publish)/,
    'The user needs the keys and the channels that start with the prefix, and the commands in docs/backplanes.md.',
  ],
  [/^\S* DENIED/, 'Give Redis a password, and put it in the URL.'],
  [/ERR_TLS_CERT_ALTNAME/, 'Use a host that its certificate names, or give that name as tls.servername.'],
  [/^\w*(CERT_|_CERT |UNABLE_TO_|INVALID_CA)/, 'Its certificate is not trusted. For a private CA, give tls.ca.'],
  [/^ERR_SSL|SSL routines/, 'Check that this port speaks TLS, and give tls.cert and tls.key if it wants them.'],
];

/** What a server says once it is no longer the primary, and while a failover or a resharding is under way. */
export const hasMoved = (failure: unknown): boolean =>
  failure instanceof Error && /\b(READONLY|MOVED|ASK|TRYAGAIN|CLUSTERDOWN)\b/.test(failure.message);

/** Undefined for a failure that may pass. */
export function adviceFor(failure: unknown, kind: Topology['kind']): string | undefined {
  if (!(failure instanceof Error) || (kind !== 'single' && hasMoved(failure))) return undefined;
  const text = `${'code' in failure ? failure.code : ''} ${failure.message}`;
  if (kind === 'sentinel' && CREDENTIALS.test(text))
    return "The sentinels' user and password go in their URLs, and the primary's in username and password.";
  return ADVICE.find(([pattern]) => pattern.test(text))?.[1];
}

/** A user who may not ask for INFO learns the same from `rehearse`, in Redis's own words. */
export async function checkServer(wire: Wire, kind: Topology['kind']): Promise<void> {
  const server = await wire.info('server');
  const version = server.get('redis_version');
  const mode = server.get('redis_mode') ?? server.get('server_mode');
  if (version && version.localeCompare(OLDEST, 'en', { numeric: true }) < 0)
    throw new Error(`its version is ${version}`);
  if (kind === 'single' && (mode === 'cluster' || mode === 'sentinel')) throw new Error(`it runs in ${mode} mode`);
}

/** Uses each command, and each kind of key and channel, under a name that nobody else has. It leaves nothing. */
export async function rehearse(wire: Wire, keys: Keys): Promise<void> {
  const name = randomUUID();
  const [text, hash, stream, set] = [keys.state(name), keys.topic(name), keys.messages(name), keys.members(name)];
  const remove = ['DEL', text, hash, stream, set, keys.node(name)];
  const channels = [keys.channel('messages', name), keys.channel('members', name), keys.channel('notes', name)];
  const commands: Argument[][] = [
    ['EVAL', "return redis.call('TIME')", 0],
    ['PING'],
    ['SET', text, ''],
    ['PEXPIRE', text, 60_000],
    ['PERSIST', text],
    ['HSET', hash, name, ''],
    ...['HGET', 'HMGET', 'HDEL'].map((command) => [command, hash, name]),
    ...['HGETALL', 'HLEN'].map((command) => [command, hash]),
    ['XADD', stream, '1-0', name, ''],
    ['XLEN', stream],
    ['XRANGE', stream, '-', '+'],
    ['XREVRANGE', stream, '+', '-'],
    ['XTRIM', stream, 'MAXLEN', 0],
    ['ZADD', set, 0, name],
    ['ZRANGEBYSCORE', set, 0, 0],
    ...[keys.nodes(), keys.spare()].map((key) => ['ZREM', key, name]),
    ...channels.map((channel) => ['PUBLISH', channel, '']),
    remove,
  ];
  await wire.call(remove);
  await Promise.all(commands.map((command) => wire.call(command)));
  for (const wanted of [true, false]) await Promise.all(channels.map((channel) => wire.tune(channel, () => wanted)));
}
