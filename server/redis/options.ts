import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { DomcastError } from '../errors.ts';

interface CommonOptions {
  /** Starts every key and channel, so that apps can share a Redis. The default is `domcast:`. */
  prefix?: string;
  /** For a `rediss://` URL: options of Node's `tls.connect`. `servername` is the URL's host by default. */
  tls?: Pick<
    ConnectionOptions,
    | 'ca'
    | 'cert'
    | 'checkServerIdentity'
    | 'ciphers'
    | 'crl'
    | 'key'
    | 'maxVersion'
    | 'minVersion'
    | 'passphrase'
    | 'pfx'
    | 'rejectUnauthorized'
    | 'servername'
  >;
}

/** For one primary at a fixed address. */
export interface RedisOptions extends CommonOptions {
  /** Such as `redis://user:password@host:6379/0`, or `rediss://…` for TLS. */
  url: string;
}

export interface RedisSentinelOptions extends CommonOptions {
  /** Such as `redis://host:26379`. A user and a password in these are the sentinels' own. */
  sentinels: string[];
  /** The name under which the sentinels watch the primary. */
  name: string;
  /** These three are for the primary. */
  username?: string | undefined;
  password?: string | undefined;
  database?: number | undefined;
}

export interface RedisClusterOptions extends CommonOptions {
  /** Some of the cluster's nodes, such as `redis://user:password@host:6379`. The first one's user serves for all. */
  cluster: string[];
}

const TLS_NAMES: (keyof NonNullable<RedisOptions['tls']>)[] = [
  'ca',
  'cert',
  'checkServerIdentity',
  'ciphers',
  'crl',
  'key',
  'maxVersion',
  'minVersion',
  'passphrase',
  'pfx',
  'rejectUnauthorized',
  'servername',
];

/** Where a Redis is, and how to reach it. */
export interface Address {
  url: URL;
  tls: ConnectionOptions | undefined;
}

/** The servers that were named, and how to reach the primary. Only a single one's host is known beforehand. */
export type Topology = { servers: Address[]; primary: Address } & (
  | { kind: 'single' | 'cluster' }
  | { kind: 'sentinel'; name: string }
);

const ENCODE = 'Write a user or password as encodeURIComponent gives it, with %25 for each % sign.';

const invalid = (message: string): DomcastError => new DomcastError('OPTION_INVALID', `redisBackplane${message}`);

export function readOptions(
  options: RedisOptions | RedisSentinelOptions | RedisClusterOptions,
): Topology & { prefix: string } {
  const given: Partial<RedisOptions & RedisSentinelOptions & RedisClusterOptions> = options ?? {};
  const { url, sentinels, cluster, prefix = 'domcast:', tls } = given;
  if ([url, sentinels, cluster].filter((place) => place !== undefined).length > 1)
    throw invalid(' takes one of url, sentinels and cluster.');
  if (typeof prefix !== 'string') throw invalid("'s prefix must be a string.");
  if (sentinels !== undefined) return { ...readSentinels(given), prefix };
  if (cluster !== undefined) {
    const servers = readServers(cluster, 'cluster', tls);
    checkNames(given, ['cluster', 'prefix', 'tls'], 'option');
    // Redis would take it for the part that chooses a slot, find it empty, and scatter the keys.
    if (prefix.includes('{}')) throw invalid("'s prefix cannot hold {} in a cluster.");
    return { kind: 'cluster', servers, primary: servers[0]!, prefix };
  }
  const primary = addressOf(readUrl(url ?? '', 'url'), tls);
  checkNames(given, ['url', 'prefix', 'tls'], 'option');
  return { kind: 'single', servers: [primary], primary, prefix };
}

function readSentinels(given: Partial<RedisSentinelOptions>): Topology {
  const { sentinels, name, username = '', password = '', database = 0, tls } = given;
  const servers = readServers(sentinels, 'sentinels', tls);
  checkNames(given, ['sentinels', 'name', 'username', 'password', 'database', 'prefix', 'tls'], 'option');
  if (typeof name !== 'string' || name === '')
    throw invalid(
      ' needs the name under which the sentinels watch the primary, as in { sentinels, name: "mymaster" }.',
    );
  if (typeof username !== 'string' || typeof password !== 'string')
    throw invalid("'s username and password must be strings.");
  if (!Number.isInteger(database) || database < 0) throw invalid("'s database must be a whole number from 0.");
  const url = new URL(`/${database}`, servers[0]!.url);
  url.username = encodeURIComponent(username);
  url.password = encodeURIComponent(password);
  return { kind: 'sentinel', name, servers, primary: { ...servers[0]!, url } };
}

function readServers(texts: string[] | undefined, option: string, tls: RedisOptions['tls']): Address[] {
  if (!Array.isArray(texts) || texts.length === 0)
    throw invalid(`'s ${option} must be a list of URLs, such as ["redis://a:6379", "redis://b:6379"].`);
  const urls = texts.map((text) => readUrl(text, `${option}: [urls]`));
  if (urls.some(({ pathname }) => Number(pathname.slice(1)))) throw invalid(`'s ${option} cannot name a database.`);
  if (urls.some(({ protocol }) => protocol !== urls[0]!.protocol))
    throw invalid(`'s ${option} must all start with redis://, or all with rediss://.`);
  return urls.map((url) => addressOf(url, tls));
}

function addressOf(url: URL, tls: RedisOptions['tls']): Address {
  if (url.protocol === 'rediss:') return { url, tls: readTls(tls ?? {}) };
  if (tls !== undefined) throw invalid(' was given tls, but its URL starts with redis://. Use rediss:// for TLS.');
  return { url, tls };
}

/** The URL is never quoted: it may hold a password. */
function readUrl(text: string, option: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A bare # or ? in a password ends the host early, and leaves the real one behind it.
  const isCutShort = url && !url.password && (url.search + url.hash).includes('@');
  if (!url || isCutShort || !/^rediss?:$/.test(url.protocol) || !url.host || !/^\/?\d*$/.test(url.pathname)) {
    throw invalid(` needs { ${option} }, like redis://host:6379 or rediss://user:password@host/0. ${ENCODE}`);
  }
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    throw invalid(`'s URL has a user or password that is not percent-encoded. ${ENCODE}`);
  }
  return url;
}

function readTls(tls: NonNullable<RedisOptions['tls']>): ConnectionOptions {
  if (typeof tls !== 'object') throw invalid("'s tls must be an object, such as { ca }. rediss:// alone turns TLS on.");
  checkNames(tls, TLS_NAMES, 'tls option');
  // Node takes any text for a CA, and then trusts nobody.
  if ([tls.ca ?? []].flat().some((ca) => !`${ca}`.includes('-----BEGIN'))) {
    throw invalid("'s tls.ca is not a certificate in PEM form. Give the file's contents, not its path.");
  }
  try {
    createSecureContext(tls);
  } catch (error) {
    const reason = error instanceof Error && 'code' in error ? error.code : 'no reason given';
    throw invalid(
      `'s tls options were refused by Node (${reason}). Give the files' contents, and the key's passphrase.`,
    );
  }
  return Object.fromEntries(Object.entries(tls).filter(([, value]) => value !== undefined));
}

function checkNames(given: object, known: string[], kind: string): void {
  const unknown = Object.entries(given).find(([name, value]) => value !== undefined && !known.includes(name));
  if (unknown) throw invalid(` has no ${kind} "${unknown[0]}". It has ${known.join(', ')}.`);
}
