import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setOptions } from '../../server/forms/index.ts';
import { changesOf, expectRefusal, markup, SEED, texts } from '../elements/support.ts';

test('fills from values, pairs and details, with labels as text', () => {
  const select = markup('<select><option>old</option></select>');
  setOptions(select, ['<b>', 2, ['c', 'C'], { value: 'd', label: 'D', disabled: true, group: 'G' }]);
  expect(select.innerHTML.replace('"&lt;b&gt;"', '"<b>"')).toBe(
    '<option value="<b>">&lt;b&gt;</option><option value="2">2</option><option value="c">C</option>' +
      '<optgroup label="G"><option value="d" disabled="">D</option></optgroup>',
  );
  setOptions(select, new Map([[1, 'One']]));
  expect(select.innerHTML).toBe('<option value="1">One</option>');
  setOptions(select, []);
  expect([select.innerHTML, select.value]).toEqual(['', '']);
});

test('adds and sorts, with the placeholder first and numbers in their order', () => {
  const select = markup('<select><option value="">Pick</option><option selected>b 10</option></select>');
  setOptions(select, ['b 9', 'Z', 'á', ['', 'Zzz']], { append: true });
  expect(texts(select.options)).toBe('Zzz b 10 b 9 Z á');
  setOptions(select, [], { append: true, sort: true });
  expect([texts(select.options), select.value]).toEqual(['Zzz á b 9 b 10 Z', 'b 10']);
  setOptions(select, [1, 3, 2], { sort: (a, b) => b.value - a.value });
  expect([texts(select.options), select.value]).toEqual(['3 2 1', '3']);
});

test('the same options again change nothing', () => {
  const select = markup('<select></select>');
  const options = ['a', { value: 'b', group: 'G', disabled: true }];
  setOptions(select, options);
  expect(changesOf(select, () => setOptions(select, options))).toHaveLength(0);
});

test.each(['', 'multiple'])('a select %s keeps its choice for as long as it is offered', (kind) => {
  const option = fc.record({ value: fc.nat(7).map(String), group: fc.constantFrom(undefined, 'G', 'H') });
  const options = fc.uniqueArray(option, { minLength: 1, selector: ({ value }) => value });
  const property = fc.property(options, options, fc.nat(), (before, after, pick) => {
    const select = markup(`<select ${kind}></select>`);
    setOptions(select, before);
    const { value } = before[pick % before.length];
    select.value = value;
    setOptions(select, after);
    const offered = [...select.options].map((it) => ({ value: it.value, group: it.closest('optgroup')?.label }));
    const blockOf = (it) => after.findIndex((first) => (it.group ? first.group === it.group : first === it));
    expect(offered).toEqual(after.toSorted((a, b) => blockOf(a) - blockOf(b)));
    const fallback = kind ? '' : offered[0].value;
    expect(texts(select.selectedOptions)).toBe(after.some((it) => it.value === value) ? value : fallback);
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
});

test('a datalist serves too', () => {
  const list = markup('<datalist></datalist>');
  setOptions(list, ['b', 'a'], { sort: true });
  expect(texts(list.children)).toBe('a b');
});

test('bad options change nothing', () => {
  const select = markup('<select><option>a</option></select>');
  for (const options of ['ab', null, ['b', null], [{ label: 'B' }]]) {
    expectRefusal(select, 'ARGUMENT_INVALID', () => setOptions(select, options));
  }
  expectRefusal(select, 'ARGUMENT_INVALID', () => setOptions(select.parentNode, []));
});
