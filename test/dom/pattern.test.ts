import { expect, test } from 'vitest';
import { asTemplate, testApp } from '../support/app.ts';
import { connect } from '../support/client.ts';

// With no limit, each of these texts would take longer than any test may.
const endless = (at) => `${'a'.repeat(60)}!${at}`;

async function formWith(markup) {
  const { app, logs } = testApp();
  let form;
  app.page('/', asTemplate(`<form>${markup}</form>`), ({ document }) => {
    form = document.querySelector('form');
  });
  await connect(await app.listen());
  return { form, warnings: () => logs.filter(({ code }) => code === 'PATTERN_TOO_SLOW').map(({ msg }) => msg) };
}

test('a field whose pattern backtracks without end is invalid, and the log names the pattern once', async () => {
  const { form, warnings } = await formWith('<input pattern="(a+)+"><input pattern="[a-z]+" value="fine">');
  const [slow, other] = form.elements;
  slow.value = endless(0);
  expect([slow.checkValidity(), slow.validity.patternMismatch, slow.matches(':invalid')]).toEqual([false, true, true]);
  expect(other.checkValidity()).toBe(true);
  slow.value = endless(1);
  expect(form.checkValidity()).toBe(false);
  expect(warnings()).toEqual([expect.stringContaining('pattern="(a+)+"')]);
  slow.value = 'aaa';
  expect(form.checkValidity()).toBe(true);
});

test('thousands of such fields share one allowance, which comes back', async () => {
  const { form } = await formWith('<input pattern="(a+)+">'.repeat(5000));
  const fields = [...form.elements];
  for (const [at, field] of fields.entries()) field.value = endless(at);
  expect(form.querySelectorAll(':invalid')).toHaveLength(5000);
  fields[0].value = 'aaa';
  await expect.poll(() => fields[0].checkValidity()).toBe(true);
});

test('thousands of honest fields never use the allowance up', async () => {
  const { form, warnings } = await formWith('<input pattern="(a+)+" value="aaa">'.repeat(3000));
  expect(form.checkValidity()).toBe(true);
  expect(warnings()).toEqual([]);
});
