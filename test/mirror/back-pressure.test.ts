import { expect, test } from 'vitest';
import { REPAIR, VALUES } from '../../protocol/messages.ts';
import { COUNTER, counter, nextTurn, serve, shown } from '../session/support.ts';
import { connect, encode } from '../support/client.ts';

const replayBytes = 64 * 1024;
const FRAME = 10_000;
const textOf = (turn) => `${turn}`.padEnd(FRAME, '.');

test('a visitor who stops reading is sent replayBytes and one frame, holds nobody up, and catches up', async () => {
  const { url, sessions } = await serve('<p>start</p>', undefined, {
    shared: true,
    compress: false,
    limits: { replayBytes },
  });
  const [stalled, reading] = [await connect(url), await connect(url)];
  const [room] = sessions;
  stalled.socket.pause();
  for (let turn = 1; turn <= 200; turn++) {
    room.document.querySelector('p').textContent = textOf(turn);
    await room.visitors[1].flush();
  }
  expect([reading.frames.length, reading.snapshots]).toEqual([200, 0]);
  stalled.socket.resume();
  await room.flush();
  expect([stalled.snapshots, shown(stalled, 'p')]).toEqual([1, textOf(200)]);
  expect((stalled.frames.length - 1) * FRAME).toBeLessThanOrEqual(replayBytes + FRAME);
});

test('acknowledging frames without reading them does not fill the server', async () => {
  const { app, url, sessions } = await serve('<p>start</p>', undefined, {
    compress: false,
    limits: { replayBytes, eventsPerSecond: 100_000 },
  });
  const client = await connect(url);
  const [session] = sessions;
  client.socket.pause();
  let most = 0;
  for (let turn = 1; turn <= 3000; turn++) {
    session.document.querySelector('p').textContent = textOf(turn);
    await nextTurn();
    client.ack(1 + app.stats().frames);
    most = Math.max(most, session.viewer.link.buffered);
  }
  expect(most).toBeGreaterThan(0);
  expect(most).toBeLessThanOrEqual(replayBytes * 1.25 + 2 * FRAME);
  client.cut();
});

test('one large change alone costs no snapshot', async () => {
  const { url, sessions } = await serve('<p>start</p>', undefined, { compress: false, limits: { replayBytes } });
  const client = await connect(url);
  for (const letter of 'ab') {
    sessions[0].document.querySelector('p').textContent = letter.repeat(replayBytes * 20);
    await sessions[0].flush();
  }
  expect([client.frames.length, client.snapshots]).toEqual([2, 0]);
});

test.each([
  [3, 0],
  [30, 1],
])('a visitor who misses %i frames comes back to %i snapshots', async (missed, snapshots) => {
  const { url, sessions } = await serve('<p>start</p>', undefined, { compress: false, limits: { replayBytes } });
  const client = await connect(url);
  await client.cut();
  for (let turn = 1; turn <= missed; turn++) {
    sessions[0].document.querySelector('p').textContent = textOf(turn);
    await nextTurn();
  }
  await client.connect();
  expect([client.snapshots, client.frames.length]).toEqual([snapshots, snapshots || missed]);
  expect(JSON.stringify(client.frames.at(-1))).toContain(textOf(missed));
});

test('events are handled once while their sender is too far behind to hear of it', async () => {
  const mount = (session, $) => {
    counter(session, $);
    $('button').addEventListener('click', () => Object.assign($('input'), { title: textOf(session.state.count) }));
  };
  const { url, sessions } = await serve(COUNTER, mount, { compress: false, limits: { replayBytes } });
  const client = await connect(url);
  client.socket.pause();
  for (let click = 1; click <= 20; click++) {
    client.fire('button', 'click');
    await expect.poll(() => sessions[0].state.count, { interval: 1 }).toBe(click);
    await nextTurn();
  }
  await client.cut();
  await client.connect();
  await client.click('button');
  expect([client.snapshots, client.handled, sessions[0].state.count]).toEqual([1, 21, 21]);
});

test('asking for many repairs at once gets one', async () => {
  const { url, sessions } = await serve(COUNTER);
  const client = await connect(url);
  for (let count = 0; count < 500; count++) client.socket.send(encode([REPAIR, 1]));
  await client.fill({}).settled();
  await sessions[0].flush();
  expect(client.snapshots).toBe(1);
});

test('small refused values cannot make the server repeat a large one without end', async () => {
  const { url } = await serve('<textarea></textarea>', undefined, { compress: false, limits: { replayBytes } });
  const client = await connect(url);
  await client.fill({ textarea: textOf(0) }).settled();
  const refused = [client.idOf('textarea'), true, true];
  await client.post([VALUES, client.applied, Array(500).fill(refused)]).settled();
  expect(client.bytes).toBeLessThan(2 * FRAME);

  let largest = 0;
  client.on('frame', (_, bytes) => {
    largest = Math.max(largest, bytes);
  });
  for (let count = 0; count < 500; count++) client.post([VALUES, client.applied, [refused]]);
  await client.settled();
  expect(largest).toBeLessThan(3 * FRAME);
});
