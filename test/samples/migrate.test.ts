import { diskBackplane } from 'domcast';
import { expect, test } from 'vitest';
import { countries } from '../../samples/grid/countries.ts';
import { apply, LIMITS, toSheet } from '../../samples/grid/sheet.ts';
import { load } from '../support/client.ts';
import { scratchFolder } from '../support/folder.ts';
import { serve } from './support.ts';

const valuesOf = async ({ at }) =>
  [...(await load(at('/grid'))).document.querySelectorAll('table input')].map(({ value }) => value);

/** Fills the topic as the first version did: a checkpoint follows each 50 changes, here with one more in between. */
async function storeAsBefore(app, changes) {
  const topic = app.topic('grid', { history: 200 });
  let value = countries;
  for (const [index, change] of changes.entries()) {
    await topic.publish({ id: `${index}`, change: { ...change, news: 'changed it.' } });
    if (index > 0 && index % 50 === 0) await topic.publish({ after: `${index - 1}`, value });
    value = apply(value, change);
  }
}

test.for([3, 230])('a table that the first version stored in %i changes opens whole', async (count) => {
  const folder = scratchFolder();
  const first = await serve({ backplane: diskBackplane(folder) });
  const { rows, columns } = countries;
  const texts = Array.from({ length: count }, (_, index) => `edit ${index}`);
  const edits = texts.map((text, index) => ({ type: 'edit', row: rows[index + 1], column: columns[1], text }));
  await storeAsBefore(first.app, edits);
  const opened = await valuesOf(first);
  expect(opened.filter((text) => text.startsWith('edit '))).toEqual(texts);

  // From now on the topic is not read.
  await first.app.topic('grid').publish({ id: 'late', change: { ...edits[0], text: 'late' } });
  await first.app.close();
  expect(await valuesOf(await serve({ backplane: diskBackplane(folder) }))).toEqual(opened);
});

test("the largest table fits in the room's state", async () => {
  const node = await serve();
  const row = Array(LIMITS.columns).fill('語'.repeat(LIMITS.characters / LIMITS.cells));
  const sheet = toSheet('Large', Array(LIMITS.cells / LIMITS.columns).fill(row));
  await storeAsBefore(node.app, [{ type: 'replace', sheet }]);
  expect(await valuesOf(node)).toHaveLength(LIMITS.cells);
  await node.app.close();
  expect(node.errors()).toEqual([]);
});
