// A page with a counter, to show that it goes on when one of its scripts fails.

import { expect } from 'vitest';

export const COUNTER = '<button>0</button>';
export const PATIENT = { timeout: 15_000 };

export const noteErrors = (page) =>
  page.addInitScript(() => {
    window.errors = [];
    addEventListener('domcast:error', ({ detail, target }) => errors.push(`${detail} ${target.id ?? 'document'}`));
  });

export const count = ($) => $('button').addEventListener('click', () => $('button').textContent++);
export const faultsIn = (logs) => logs.filter(({ fault }) => fault);

export async function expectLive(page) {
  await page.click('button');
  await expect.poll(() => page.textContent('button'), PATIENT).toBe('1');
}
