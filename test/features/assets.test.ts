import { expect, test, vi } from 'vitest';
import { parentWith } from '../components/support.ts';
import { testApp } from '../support/app.ts';

test('a node that has made no component serves the stylesheet that another node has linked', async () => {
  const { app } = testApp();
  await import('domcast/components');
  // The other node has modules of its own.
  vi.resetModules();
  const { Row } = await import('domcast/components');
  const { element } = new Row(parentWith());

  const href = element.ownerDocument.querySelector('link').getAttribute('href');
  const response = await fetch(new URL(href, await app.listen()));
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('.domcast-row')]);
});
