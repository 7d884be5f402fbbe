import assert from 'node:assert/strict';
import { test } from 'node:test';
import { visit } from 'domcast/testing';
import { makeApp } from './app.ts';

for (const script of [true, false]) {
  test(`a new note shows in the list, with the script ${script ? 'on' : 'off'}`, async (context) => {
    const app = makeApp();
    context.after(() => app.close());

    const page = await visit(app, '/', { script });
    await page.click('a[href="/new"]');
    await page.fill('textarea', 'Buy milk');
    await page.click('button');

    assert.equal(page.url.pathname, '/');
    assert.equal(page.document.querySelector('li:last-child')?.textContent, 'Buy milk');
    assert.equal(page.document.querySelector('[data-domcast-flash]')?.textContent, 'Your note was saved.');
  });
}
