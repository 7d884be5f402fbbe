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
