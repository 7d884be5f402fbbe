import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MALFORMED, RELOAD } from '../../protocol/close-codes.ts';
import { ACK, EVENT, NOTE, REPAIR, VALUES } from '../../protocol/messages.ts';
import { readHello, readMessage } from '../../server/mirror/index.ts';
import { COUNTER, counter, serve } from '../session/support.ts';
import { connect, encode, load } from '../support/client.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test.each([
  ['text', '[0,1]'],
  ['nothing', hex('')],
  ['an unknown kind', encode([9, 1])],
  ['a negative count', encode([ACK, -1])],
  ['a short event', encode([EVENT, 1, [], [1, 'click']])],
  ['bytes after its end', hex('92 00 01 00')],
  ['a map', encode([VALUES, 1, [[1, { a: 1 }, true]]])],
  ['an extension type', encode([VALUES, 1, [[1, new Date(0), true]]])],
  ['an array that declares four billion items', hex('93 02 01 dd ffffffff')],
  ['a string that declares four gigabytes', hex('94 04 01 a0 db ffffffff')],
  ['arrays within arrays without end', Buffer.alloc(500_000, 0x91)],
  ['half a million empty arrays', encode([VALUES, 1, [[1, Array(500_000).fill([]), true]]])],
])('a message of %s closes only its own socket', async (_, bytes) => {
  const { app, url, logs, sessions } = await serve(COUNTER, counter);
  const [sender, other, stranger] = [await connect(url), await connect(url), await load(url)];
  sender.socket.send(bytes);
  expect(await sender.fire('button', 'click').closed).toBe(MALFORMED);
  expect(logs).toMatchObject([{ level: 40, code: MALFORMED, session: sessions[0].id }]);
  (await stranger.open()).send(bytes);
  expect([MALFORMED, RELOAD]).toContain(await stranger.closed);
  await other.click('button');
  expect(app.stats()).toMatchObject({ connected: 1, disconnected: 0, events: 1, errors: 0 });
});

const FORM = `<form><input id="free"><input id="fixed" readonly value="kept"><input type="hidden" value="kept">
  <input type="checkbox"><input type="radio" name="r"><input type="radio" name="r"><input type="number">
  <input type="file" multiple><textarea></textarea><select><option>a<option disabled>b</select>
  <select multiple><option>c</select><button>Send</button></form>
  <fieldset disabled><button id="off">Off</button></fieldset><div inert><button id="inert">Inert</button></div>
  <details><summary>More</summary></details><dialog></dialog><p contenteditable>edit <b>me</b></p><p popover></p>
  <template><button id="unborn"></button></template>`;
const TYPES = ['click', 'input', 'submit', 'keydown', 'toggle', 'close', 'focusout', 'custom'];

const id = fc.oneof({ weight: 20, arbitrary: fc.nat(55) }, fc.maxSafeNat());
const leaf = fc.oneof(id, fc.boolean(), fc.string(), fc.double(), fc.constantFrom('{"__proto__":1}', '/', '//', '[]'));
const file = fc.tuple(fc.string(), fc.double(), fc.string(), fc.double());
const value = fc.oneof(leaf, fc.array(id, { maxLength: 2 }), fc.array(fc.oneof(leaf, file), { maxLength: 3 }));
const values = fc.array(fc.tuple(id, value, fc.boolean()), { maxLength: 6 });
const caret = fc.oneof(fc.constant([]), fc.tuple(id, id, id));
const event = fc.tuple(
  id,
  fc.constantFrom(...TYPES, 'unwanted'),
  fc.boolean(),
  fc.constantFrom(0, 0, 0, 5, -5),
  id,
  caret,
  fc.array(value),
);
const note = fc.constantFrom('answer', 'link', 'moved', 'unsent', 'window', 'constructor');
const json = fc.oneof(fc.json(), fc.array(leaf).map(JSON.stringify), fc.string());
const message = fc.oneof(
  fc.tuple(fc.constantFrom(ACK, REPAIR), id),
  fc.tuple(fc.constant(VALUES), id, values),
  fc.tuple(fc.constant(NOTE), id, note, json),
  { weight: 5, arbitrary: fc.tuple(fc.constant(EVENT), id, values, event) },
);

test('no damage to a message makes its reader throw', () => {
  const hello = fc.constant([1, 'k'.repeat(16), 't'.repeat(16), 'http://site.test/', 1, 0, false, '']);
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const verdicts = new Set();
  const property = fc.property(fc.oneof(message, hello), damage, fc.nat(1), (original, changes, cut) => {
    const bytes = encode(original);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const damaged = bytes.subarray(0, bytes.length - cut);
    verdicts.add(typeof readMessage(damaged)).add(`hello ${typeof readHello(damaged, 1)}`);
  });
  fc.assert(property, { seed: 5, numRuns: 5000 });
  expect(verdicts.size).toBe(5);
});

for (const shared of [false, true]) {
  test(`random messages never break a ${shared ? 'shared' : 'private'} page or reach what it has locked`, async () => {
    const targets = new Set();
    const mount = ({ document }, $) => {
      const listener = ({ type, target }) => {
        if (type === 'click') targets.add(target.id);
        const locked = [$('#fixed').value, $('[type=hidden]').value, $('select').value];
        expect(locked).toEqual(['kept', 'kept', 'a']);
      };
      for (const type of TYPES) document.addEventListener(type, listener, true);
    };
    const { app, url, logs } = await serve(FORM, mount, { shared });
    const property = fc.asyncProperty(fc.array(message, { minLength: 60, maxLength: 60 }), async (messages) => {
      const client = await connect(url);
      for (const one of messages) {
        if (one[0] === ACK || one[0] === REPAIR) client.socket.send(encode(one));
        else client.post(one);
      }
      // A false acknowledgement may stall this visitor's own frames, but never past a reconnect.
      await new Promise((resolve) => client.socket.once('pong', resolve).ping());
      await client.connect({ needsRepair: true });
      await client.settled();
      await client.leave();
      expect(logs).toEqual([]);
    });
    await fc.assert(property, { seed: 5, numRuns: 60, endOnFailure: true });
    expect(app.stats().events).toBeGreaterThan(500);
    expect([...targets].filter((name) => ['off', 'inert', 'unborn'].includes(name))).toEqual([]);
  });
}
