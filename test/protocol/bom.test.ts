import { expect, test, vi } from 'vitest';
import { NOTE } from '../../protocol/messages.ts';
import { decodeData, encodeData } from '../../server/backplane/data.ts';
import { readMessage } from '../../server/mirror/input/read-message.ts';
import { encode } from '../support/client.ts';

// The tests' own client would switch the addon on for the whole process.
vi.hoisted(() => vi.stubEnv('MSGPACKR_NATIVE_ACCELERATION_DISABLED', 'true'));

test.each([0, 61, 62, 200, 300, 70_000])('U+FEFF stays at the start of a text of %i more characters', (length) => {
  for (const text of [`\ufeff${'a'.repeat(length)}`, `\ufeff\ufeff${'é'.repeat(length)}`]) {
    expect(readMessage(encode([NOTE, 1, 'name', text]))[3]).toBe(text);
    const data = { [text]: [text, new Set([text])], bytes: new TextEncoder().encode(text) };
    expect(decodeData(encodeData(data))).toEqual(data);
  }
});

test('a number whose bytes start as U+FEFF does is left alone', () => {
  const number = BigInt.asIntN(640, 0xefbbbfn << 616n);
  expect(decodeData(encodeData(number))).toBe(number);
});
