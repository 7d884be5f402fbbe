import { expect, test } from 'vitest';
import { connect, load } from '../support/client.ts';
import { COUNTER, counter, serve } from './support.ts';

test('stats follow a session through its life, and count what crossed the wire', async () => {
  const { app, url } = await serve(COUNTER, counter);
  const expectSessions = (pending, connected, disconnected) =>
    expect.poll(app.stats).toMatchObject({ pending, connected, disconnected });
  const client = await load(url);
  await expectSessions(1, 0, 0);
  await client.connect();
  await expectSessions(0, 1, 0);
  await client.click('button');
  await client.fire('button', 'unwanted').settled();
  await client.cut();
  await expectSessions(0, 0, 1);
  await client.connect({ needsRepair: true });
  await client.leave();
  await expectSessions(0, 0, 0);
  const { frames, bytes } = client;
  expect(app.stats()).toMatchObject({ frames: frames.length, bytes, events: 1, resumes: 1, repairs: 1, errors: 0 });
});

test('a slow listener is logged with its route and event, and its time is counted', async () => {
  const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
  const { app, url, slow } = await serve(COUNTER, (_, $) => $('button').addEventListener('click', block), {
    path: '/:id',
  });
  await (await connect(`${url}7`)).click('button');
  expect(slow).toMatchObject([{ level: 40, route: '/:id', event: 'click' }]);
  expect(Math.min(slow[0].ms, app.stats().listenerMs)).toBeGreaterThan(100);
});
