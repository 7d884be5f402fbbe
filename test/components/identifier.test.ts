import { parseIdentifier } from 'domcast/components';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('parts are named with : or =, or bare, and are trimmed', () => {
  const parts = parseIdentifier(' field : name;width=12em ;; sortable; url: a:b=c ');
  expect([parts.size, parts.names, parts.flags]).toEqual([4, ['field', 'width', 'url'], ['sortable']]);
  expect([parts.get('field'), parts.get(1), parts.get(2), parts.get('url')]).toEqual([
    'name',
    '12em',
    'sortable',
    'a:b=c',
  ]);
  expect([parts.get('other'), parts.get(4)]).toEqual([undefined, undefined]);
});

test('quotes protect anything, and pieces side by side are joined', () => {
  const parts = parseIdentifier(`'a;b': " x:y "; mixed: 'it'"'"'s'; apart: 'a' "b"; ''`);
  expect([parts.get('a;b'), parts.get('mixed'), parts.get('apart'), parts.get(3)]).toEqual([' x:y ', "it's", 'ab', '']);
});

test('an unclosed quote is an error with its position', () => {
  expect(() => parseIdentifier("a: 1; b: 'two")).toThrow(/position 9/);
});

test('booleans and integers have defaults', () => {
  const parts = parseIdentifier('on; off: FALSE; count: -12; width: 12em');
  expect([parts.getBoolean('on'), parts.getBoolean('off', true), parts.getBoolean('none', true)]).toEqual([
    true,
    false,
    true,
  ]);
  expect([parts.getInteger('count'), parts.getInteger('width', 7), parts.getInteger('none')]).toEqual([-12, 7, 0]);
});

test('set adds and changes, and null removes', () => {
  const parts = parseIdentifier(
    new Map([
      ['a', 1],
      ['b', 2],
    ]),
  );
  expect(`${parts.set('a', null).set('b', 'x;y').set(1, 'bare')}`).toBe("b: 'x;y'; bare");
  expect(() => parts.set(5, 'far')).toThrow(/no part 5/);
  expect(parseIdentifier({ a: true, gone: null }).names).toEqual(['a']);
});

test('toString parses back to the same parts', () => {
  const text = fc.string({ unit: fc.constantFrom(...`ab ;:='"\n`) });
  const contents = (parts) => [parts.names, parts.flags, Array.from({ length: parts.size }, (_, at) => parts.get(at))];
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.option(text), text)), (pairs) => {
      const parts = parseIdentifier('');
      for (const [name, value] of pairs) parts.set(name ?? parts.size, value);
      expect(contents(parseIdentifier(`${parts}`))).toEqual(contents(parts));
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('getValue gives a value back as it was given, and get gives its text', () => {
  const owner = { id: 1 };
  const parts = parseIdentifier({ owner, span: 2 });
  expect(parts.getValue('owner')).toBe(owner);
  expect([parts.get('owner'), parts.getValue(1), parts.get('span')]).toEqual(['[object Object]', 2, '2']);
  expect([parseIdentifier('a: 1').getValue('a'), parts.getValue('none')]).toEqual(['1', undefined]);
});
