import fc from 'fast-check';
import { expect, test } from 'vitest';
import { childElementAt, childElementIndex } from '../../server/dom/index.ts';
import { page } from './support.ts';

test('the child index agrees with an array through runs of insertions and removals', () => {
  const run = fc.record({ insert: fc.boolean(), at: fc.nat(1000), count: fc.integer({ min: 1, max: 200 }) });
  const property = fc.property(fc.array(run, { maxLength: 20, size: 'max' }), (runs) => {
    const document = page('<p></p> '.repeat(100));
    const { body } = document;
    const model = [...body.children];
    for (const { insert, at, count } of runs) {
      const start = at % (model.length + 1);
      for (let step = 0; step < count; step++) {
        if (insert) model.splice(start, 0, body.insertBefore(document.createElement('p'), model[start] ?? null));
        else model.splice(start, 1)[0]?.remove();
        if (step % 7 === 0) expect(childElementAt(body, start) === (model[start] ?? null)).toBe(true);
      }
      expect(body.childElementCount).toBe(model.length);
      expect(
        model.findIndex((each, index) => childElementAt(body, index) !== each || childElementIndex(each) !== index),
      ).toBe(-1);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
});

test('the child index stays right as a list grows to thousands, empties and fills again', () => {
  const document = page('<p></p>'.repeat(40));
  const { body } = document;
  const model = [...body.children];
  const positions = fc.sample(fc.nat(), { seed: 7, numRuns: 6000 });
  const firstWrong = () =>
    model.findIndex((each, index) => childElementAt(body, index) !== each || childElementIndex(each) !== index);
  for (const _ of ['once', 'again']) {
    for (const position of positions) {
      const at = position % (model.length + 1);
      model.splice(at, 0, body.insertBefore(document.createElement('p'), model[at] ?? null));
    }
    expect(firstWrong()).toBe(-1);
    for (const position of positions.slice(100)) model.splice(position % model.length, 1)[0].remove();
    expect(firstWrong()).toBe(-1);
    for (const element of model.splice(0)) element.remove();
    expect([body.childElementCount, childElementAt(body, 0)]).toEqual([0, null]);
  }
});
