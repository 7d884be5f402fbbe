import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.ts';
import { EDGES, runEdge } from './edges.ts';
import { page } from './support.ts';

let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

test.each(Object.entries(EDGES))('%s: as in Chromium', async (_, script) => {
  const tab = await browser.newPage();
  await tab.setContent('<!doctype html><title>t</title><body>');
  const expected = await tab.evaluate(`(${runEdge})(Object.values({ ${script} })[0], window)`);
  await tab.close();
  expect(expected.length).toBeGreaterThan(3);
  expect(await runEdge(script, page().defaultView)).toEqual(expected);
});

test('an iterator that stands before the last node steps back when that leaves', () => {
  const { body } = page('<p></p><i></i>');
  const iterator = body.ownerDocument.createNodeIterator(body);
  while (iterator.nextNode());
  iterator.previousNode().remove();
  expect([iterator.referenceNode.nodeName, iterator.pointerBeforeReferenceNode]).toEqual(['P', false]);
});
