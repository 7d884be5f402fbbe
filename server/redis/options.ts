import { isIP } from 'node:net';
import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { DomcastError } from '../errors.ts';

export interface RedisOptions {
  /** Such as `redis://user:password@host:6379/0`, or `rediss://…` for TLS. */
  url: string;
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

const ENCODE = 'Write a user or password as encodeURIComponent gives it, with %25 for each % sign.';

const invalid = (message: string): DomcastError => new DomcastError('OPTION_INVALID', `redisBackplane${message}`);

export function readOptions(options: RedisOptions): Address & { prefix: string } {
  const { url: text, prefix = 'domcast:', tls } = options ?? {};
  const url = readUrl(text);
  checkNames(options, ['url', 'prefix', 'tls'], 'option');
  if (typeof prefix !== 'string') throw invalid("'s prefix must be a string.");
  if (url.protocol === 'rediss:') return { url, prefix, tls: readTls(url, tls ?? {}) };
  if (tls !== undefined) throw invalid(' was given tls, but its URL starts with redis://. Use rediss:// for TLS.');
  return { url, prefix, tls };
}

/** The URL is never quoted: it may hold a password. */
function readUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A bare # or ? in a password ends the host early, and leaves the real one behind it.
  const isCutShort = url && !url.password && (url.search + url.hash).includes('@');
  if (!url || isCutShort || !/^rediss?:$/.test(url.protocol) || !url.host || !/^\/?\d*$/.test(url.pathname)) {
    throw invalid(` needs { url }, like redis://host:6379 or rediss://user:password@host/0. ${ENCODE}`);
  }
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    throw invalid(`'s URL has a user or password that is not percent-encoded. ${ENCODE}`);
  }
  return url;
}

function readTls(url: URL, tls: NonNullable<RedisOptions['tls']>): ConnectionOptions {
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
  // Node sends no server name unless it is told to, and an address may not be one.
  const isName = !isIP(url.hostname) && !url.hostname.startsWith('[');
  const given = Object.entries(tls).filter(([, value]) => value !== undefined);
  return { ...(isName && { servername: url.hostname }), ...Object.fromEntries(given) };
}

function checkNames(given: object, known: string[], kind: string): void {
  const unknown = Object.entries(given).find(([name, value]) => value !== undefined && !known.includes(name));
  if (unknown) throw invalid(` has no ${kind} "${unknown[0]}". It has ${known.join(', ')}.`);
}
