import { expect, test } from 'vitest';
import { HISTORY, replicate } from '../../samples/grid/replica.ts';
import { testApp } from '../support/app.ts';

test('replicas that write at once agree, and so does one that starts after the history has been cut', async () => {
  const { app } = testApp();
  const page = { signal: new AbortController().signal, log: console };
  const start = () => replicate(app, page, { name: 'list', initial: [], apply: (list, item) => [...list, item] });
  const writers = await Promise.all([start(), start(), start()]);
  const items = Array.from({ length: HISTORY * 3 + 7 }, (_, index) => index);

  await Promise.all(items.map((item) => writers[item % 3].propose(item)));

  expect(await app.topic('list').history()).toHaveLength(HISTORY);
  expect(writers[0].value.toSorted((a, b) => a - b)).toEqual(items);
  for (const replica of [...writers, await start()]) expect(replica.value).toEqual(writers[0].value);
});
