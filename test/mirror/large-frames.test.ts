import { randomBytes } from 'node:crypto';
import { ElementList } from 'domcast';
import { visit } from 'domcast/testing';
import { Packr } from 'msgpackr';
import { expect, test } from 'vitest';
import { nextTurn, serve } from '../session/support.ts';
import { connect, operationsOf } from '../support/client.ts';

const LIST = '<button>Fill</button><ul><li>item</li></ul>';
const items = (count, text = (index) => `item ${index}`) => Array.from({ length: count }, (_, index) => text(index));

const filling = (values, then) => (session, $) => {
  const list = new ElementList($('ul'));
  $('button').addEventListener('click', () => {
    list.setElementValues(values);
    then?.(session);
  });
};

/** The messages that a client gets from now on, unpacked but not inflated. */
function wireOf(client) {
  const packr = new Packr({ useRecords: false });
  const messages = [];
  client.socket.on('message', (bytes) => bytes.length > 1 && messages.push(packr.unpack(Buffer.from(bytes))));
  return messages;
}

const created = (frame) =>
  operationsOf(frame).reduce((sum, [name, , count]) => sum + (name === 'CREATE' ? count : 0), 0);

test.each([
  [undefined, 0, 5000],
  [false, 8000, 12_000],
])('with compress %s, 1,000 items take between %i and %i bytes', async (compress, least, most) => {
  const { url } = await serve(LIST, filling(items(1000)), { compress });
  const client = await connect(url);
  await client.click('button');
  expect(client.frames.map(created)).toEqual([1000]);
  expect(client.bytes).toBeGreaterThan(least);
  expect(client.bytes).toBeLessThan(most);
});

test("a room's viewers get the same compressed bytes, and a command stays out of them", async () => {
  const redirect = (room) => room.visitors[0].redirect('/next?ticket=secret');
  const { url } = await serve(LIST, filling(items(1000), redirect), { shared: true });
  const [actor, other] = [await connect(url), await connect(url)];
  const wires = [actor, other].map(wireOf);
  await actor.click('button');
  await other.until(() => other.frames.length > 0);
  const [[own], [common]] = wires;
  expect(common).toEqual([0, expect.any(Buffer)]);
  expect(own.slice(0, 2)).toEqual([1, common[1]]);
  expect(JSON.stringify(own.slice(2))).toContain('ticket=secret');
});

test('a long list goes in parts, in turns of their own, and flush waits for the last', async () => {
  const { url, sessions } = await serve(LIST);
  const client = await connect(url);
  new ElementList(sessions[0].document.querySelector('ul')).setElementValues(items(5000));
  await sessions[0].flush();
  expect(client.frames.map(created)).toEqual([100, 2000, 2000, 900]);
  expect(client.frames.map((frame) => frame.at(-1))).toEqual([true, true, true, false]);
});

test('a change in parts counts as one change against replayBytes', async () => {
  const values = items(9000, () => randomBytes(12).toString('base64'));
  const { url, sessions } = await serve(LIST, undefined, { limits: { replayBytes: 16_384 } });
  const client = await connect(url);
  await client.cut();
  new ElementList(sessions[0].document.querySelector('ul')).setElementValues(values);
  for (let turn = 0; turn < 10; turn++) await nextTurn();
  await client.connect();
  expect([client.snapshots, client.frames.reduce((sum, frame) => sum + created(frame), 0)]).toEqual([0, 9000]);
});

test('domcast/testing waits for the last part, and inflates it', async () => {
  const { app } = await serve(LIST, filling(items(9000)));
  const page = await visit(app, '/');
  await page.click('button');
  expect(page.document.querySelector('ul').children).toHaveLength(9000);
});
