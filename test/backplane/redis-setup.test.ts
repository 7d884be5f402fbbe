import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { redisBackplane } from '../../server/redis/index.ts';
import { testApp } from '../support/app.ts';
import { scratchFolder } from '../support/folder.ts';
import { freePort } from '../support/port.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { collect, node } from './support.ts';

async function server(args = []) {
  const redis = await startRedis(args);
  onTestFinished(() => redis.stop());
  return redis;
}

async function portOf(proxy) {
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return proxy.address().port;
}

function passOn(near, port, change = (chunk) => chunk) {
  const far = connect(port, '127.0.0.1');
  near.on('error', () => {}).pipe(far);
  far.on('error', () => {}).on('data', (chunk) => near.write(change(chunk)));
}

const unusable = (cause) => ({ code: 'BACKPLANE_UNUSABLE', message: expect.stringMatching(cause) });
/** `listen` waits for `ready`. */
const refusal = (options, cause) =>
  expect(node(redisBackplane(options)).hub.ready()).rejects.toMatchObject(unusable(cause));

/** Uses every part of a backplane. */
async function works(options) {
  const { hub, errors } = node(redisBackplane(options));
  const topic = hub.topic('a', { history: 1 });
  const seen = await collect(topic);
  for (const n of [1, 2]) await topic.publish(n);
  const lists = [];
  await topic.onPresence((members) => lists.push(members));
  const presence = await topic.join('Ada');
  await expect.poll(() => lists).toEqual([[], ['Ada']]);
  await presence.leave();
  await hub.saveGuarded('k', Uint8Array.of(1), 1000, { key: 'k', digest: '' });
  expect([seen, await topic.history(), await hub.renewState('k', 1), errors()]).toEqual([[1, 2], [2], true, []]);
}

test.each([
  [{ url: 'redis://:50%off@h' }, /not percent-encoded.*encodeURIComponent/],
  [{ url: 'redis://ada:50#off@h' }, /encodeURIComponent/],
  [{ url: 'redis://ada:50/off@h' }, /encodeURIComponent/],
  [{ url: 'redis://h', password: '50off' }, /no option "password". It has url, prefix, tls/],
  [{ url: 'redis://h', cluster: ['redis://h'] }, /one of url, sentinels and cluster/],
  [{ cluster: 'redis://h' }, /cluster must be a list of URLs/],
  [{ cluster: ['h:6379'] }, /needs { cluster: \[urls] }/],
  [{ cluster: ['redis://h/1'] }, /cannot name a database/],
  [{ cluster: ['redis://h', 'rediss://i'] }, /must all start with/],
  [{ cluster: ['redis://h'], prefix: 'a{}' }, /cannot hold {}/],
  [{ sentinels: [], name: 'a' }, /sentinels must be a list of URLs/],
  [{ sentinels: ['redis://h'] }, /needs the name/],
  [{ sentinels: ['redis://h'], name: 'a', database: '1' }, /whole number/],
  [{ url: 'redis://h', tls: {} }, /Use rediss:/],
  [{ url: 'rediss://h', tls: true }, /must be an object/],
  [{ url: 'rediss://h', tls: { caFile: 'ca.pem' } }, /no tls option "caFile"/],
  [{ url: 'rediss://h', tls: { ca: 'ca.pem' } }, /not its path/],
  [{ url: 'rediss://h', tls: { key: '50off' } }, /refused by Node/],
])('%j is refused with what to do, and no secret', (options, advice) => {
  const error = expect.objectContaining({ code: 'OPTION_INVALID', message: expect.stringMatching(advice) });
  expect(() => redisBackplane(options)).toThrow(error);
  expect(() => redisBackplane(options)).not.toThrow(/50.?off/);
});

describeWithRedis('setting up Redis', () => {
  test('a percent-encoded password works', async () => {
    const { port } = await server(['--requirepass', '50%off#/@']);
    await works({ url: `redis://:${encodeURIComponent('50%off#/@')}@127.0.0.1:${port}` });
  });

  test("the docs' ACL is enough, and listen rejects if any part of it is missing", async () => {
    const redis = await server();
    const docs = readFileSync(new URL('../../docs/backplanes.md', import.meta.url), 'utf8');
    const rules = docs.match(/ACL SETUSER app on >password ([^`]+)/)[1].match(/\S+/g);
    const url = redis.url.replace('//', '//app:secret@');
    const allow = (given) =>
      expect(redis.cli('ACL', 'SETUSER', 'app', 'reset', 'resetchannels', 'on', '>secret', ...given)).toBe('OK');
    for (const missing of rules.filter((rule) => rule !== '+info')) {
      allow(rules.filter((rule) => rule !== missing));
      const cause = { '~': 'key', '&': 'channel', '+': `'${missing.slice(1)}'|can't run` }[missing[0]];
      await refusal({ url: `${url}/1` }, new RegExp(`\\(.*(${cause}).*\\)\\. The user needs`));
    }
    expect(redis.cli('-n', '1', 'KEYS', '*')).toBe('');
    allow(rules.filter((rule) => rule !== '+info'));
    await works({ url });
  });

  test('listen rejects where EVAL has been taken away', async () => {
    const { url } = await server(['--rename-command', 'EVAL', '']);
    const { app } = testApp({ backplane: redisBackplane({ url }) });
    await expect(app.listen()).rejects.toMatchObject(unusable(/unknown command .EVAL/));
  });

  test("listen rejects a cluster's URL, even without INFO", async () => {
    // A cluster's node also listens 10,000 above its port.
    const bus = await freePort();
    const redis = await startRedis(['--cluster-enabled', 'yes'], bus - 10_000);
    onTestFinished(() => redis.stop());
    await refusal({ url: redis.url }, /cluster mode.*Give { cluster/);
    await refusal({ url: `${redis.url}/1` }, /Give { cluster/);
    redis.cli('ACL', 'SETUSER', 'default', '-info');
    await refusal({ url: redis.url }, /Give { cluster/);
  });

  test('a refusal is reported once: by listen, or in the log if nothing listens', async () => {
    const { url } = await server(['--requirepass', 'secret']);
    const [listening, attached] = [1, 2].map(() => testApp({ backplane: redisBackplane({ url }) }));
    await expect(listening.app.listen()).rejects.toMatchObject(unusable(/password/));
    await Promise.all([listening.app.close(), attached.app.close()]);
    expect(listening.logs.map(({ msg }) => msg)).toEqual([]);
    expect(attached.logs).toMatchObject([{ msg: 'The backplane cannot be used.', err: unusable(/password/) }]);
  });

  test("listen rejects a replica's URL", async () => {
    const { port } = await server();
    await refusal({ url: (await server(['--replicaof', '127.0.0.1', `${port}`])).url }, /It is a replica/);
  });

  async function posingAs(version, redis) {
    // The reply keeps its length.
    const age = (chunk) => {
      const text = chunk.toString('latin1');
      return Buffer.from(
        text.replace(/(?<=redis_version:)[\d.]+/, (real) => version.padEnd(real.length, '0')),
        'latin1',
      );
    };
    return { url: `redis://127.0.0.1:${await portOf(createServer((near) => passOn(near, redis.port, age)))}` };
  }

  test('listen rejects a Redis that says that it is older than 5.0, and names both versions', async () => {
    await refusal(await posingAs('4.0.9', await server()), /its version is 4\.0\.9.*Redis 5\.0 or later/);
  });

  test('Redis 5 is taken, and is asked for no range that leaves out its start', async () => {
    const redis = await server(['--slowlog-log-slower-than', '0', '--slowlog-max-len', '10000']);
    const topic = node(redisBackplane(await posingAs('5.0.9', redis))).hub.topic('a', { history: 3 });
    const messages = ['a', 'b', 'c'].map((letter) => letter.repeat(200_000));
    for (const message of messages) await topic.publish(message);
    expect(await collect(topic, { replay: true })).toEqual(messages);
    const starts = redis.cli('SLOWLOG', 'GET', '10000').match(/(?<=^X(REV)?RANGE\n.*\n).*/gm);
    expect(new Set(starts.map((start) => start.replace(/\d+-0/, 'id')))).toEqual(new Set(['-', '+', 'id']));
  });

  /** A private CA, and a certificate for localhost that it has signed. */
  function certificates() {
    const cwd = scratchFolder();
    const make = (name, more) => {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
      execFileSync('openssl', `req -x509 ${key} -out ${name}.pem -subj /CN=${name}${more}`.split(' '), {
        cwd,
        stdio: 'pipe',
      });
    };
    make('ca', '');
    make('localhost', ' -CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost');
    const paths = ['ca.pem', 'localhost.pem', 'localhost.key'].map((name) => join(cwd, name));
    const [ca, cert, key] = paths.map((path) => readFileSync(path));
    return { paths, ca, cert, key };
  }

  test('TLS works with a private CA and a client certificate, and listen says which is missing', async () => {
    const { paths, ca, cert, key } = certificates();
    const port = await freePort();
    const files = ['--tls-ca-cert-file', '--tls-cert-file', '--tls-key-file'].flatMap((name, at) => [name, paths[at]]);
    await server(['--tls-port', `${port}`, ...files]);
    const [url, byAddress] = [`rediss://localhost:${port}`, `rediss://127.0.0.1:${port}`];
    await works({ url, tls: { ca, cert, key } });
    await works({ url: `${byAddress}/1`, tls: { ca, cert, key, servername: 'localhost' } });
    await refusal({ url, tls: { cert, key } }, /give tls\.ca/);
    await refusal({ url: byAddress, tls: { ca, cert, key } }, /tls\.servername/);
    await refusal({ url, tls: { ca } }, /tls\.cert and tls\.key/);
  });

  test("the URL's host is sent as the server name", async () => {
    const { ca, cert, key } = certificates();
    const redis = await server();
    const router = createTlsServer({ cert, key }, (near) =>
      near.servername === 'localhost' ? passOn(near, redis.port) : near.destroy(),
    );
    await works({ url: `rediss://localhost:${await portOf(router)}`, tls: { ca } });
  });
});
