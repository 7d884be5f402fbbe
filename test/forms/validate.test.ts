import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { listenersOf } from '../../server/dom/index.ts';
import { populateForm, validateForm } from '../../server/forms/index.ts';
import { markup } from '../elements/support.ts';

const FORM = `<form><label>Name <input name="name" aria-describedby="hint"></label><small id="hint">In full</small>
  <input name="home.floor" type="number"><p data-error-for="home.floor" hidden></p>
  <input type="radio" name="size" value="s"><input type="radio" name="size" value="m" id="m"><label for="m">M</label></form>`;
const GOOD = { name: 'Ada', home: { floor: 2 }, size: 'm' };

/** What a screen reader would say of each invalid control. */
function complaints(form) {
  return [...form.querySelectorAll('[aria-invalid=true]')].map((control) => {
    const ids = control.getAttribute('aria-describedby').split(' ');
    return ids.map((id) => form.ownerDocument.getElementById(id).textContent).join('; ');
  });
}

function type(form, name, value) {
  const control = form.querySelector(`[name="${name}"]`);
  control.value = value;
  control.dispatchEvent(new form.ownerDocument.defaultView.Event('input', { bubbles: true }));
}

describe.each([
  [
    'Zod',
    z.object({
      size: z.string('Size?'),
      home: z.object({ floor: z.number('Floor?') }),
      name: z.string().min(1, '<Name?>'),
    }),
  ],
  [
    'Valibot',
    v.object({
      size: v.string('Size?'),
      home: v.object({ floor: v.number('Floor?') }),
      name: v.pipe(v.string(), v.minLength(1, '<Name?>')),
    }),
  ],
])('with %s', (_, schema) => {
  test('each message is tied to its field, and the first bad field gets the focus', async () => {
    const form = markup(FORM);
    const result = await validateForm(form, schema);
    expect([result.issues.length, result.value]).toEqual([3, undefined]);
    expect(complaints(form)).toEqual(['<Name?>; In full', 'Floor?', 'Size?', 'Size?']);
    expect(form.ownerDocument.activeElement.name).toBe('name');
    expect(form.querySelector('[data-error-for]').hasAttribute('hidden')).toBe(false);
    expect([...form.querySelectorAll('.domcast-error')].map((it) => it.previousSibling.localName)).toEqual([
      'label',
      'label',
    ]);
  });

  test('a valid form gives its value and is left as it was', async () => {
    const form = markup(FORM);
    const before = form.innerHTML;
    await validateForm(form, schema);
    await validateForm(form, schema);
    expect(form.querySelectorAll('.domcast-error')).toHaveLength(2);
    populateForm(form, GOOD);
    expect(await validateForm(form, schema)).toEqual({ value: GOOD });
    expect(form.innerHTML.replace(/ id="domcast-error-\d+"/, '')).toBe(before);
    expect(listenersOf(form)).toHaveLength(0);
  });

  test('a message goes as its field is mended, and typing adds none', async () => {
    const form = markup(FORM);
    populateForm(form, { size: 's' });
    await validateForm(form, schema, { focus: false });
    expect(form.contains(form.ownerDocument.activeElement)).toBe(false);
    type(form, 'name', 'A');
    await expect.poll(() => complaints(form)).toEqual(['Floor?']);
    type(form, 'name', '');
    type(form, 'home.floor', '1');
    await expect.poll(() => complaints(form)).toEqual([]);
  });
});

test('a reset clears the messages', async () => {
  const form = markup(FORM);
  await validateForm(form, z.object({ name: z.string().min(1, 'Short').regex(/a/, 'No a') }));
  expect(form.querySelector('.domcast-error').innerHTML).toBe('Short<br>No a');
  form.reset();
  expect(form.querySelector('.domcast-error, [aria-invalid]')).toBeNull();
});

test('an issue with no field to mend is an alert at the top of the form', async () => {
  const form = markup('<form><input type="hidden" name="token"></form>');
  await validateForm(
    form,
    z.object({ token: z.string().min(1, 'Expired') }).refine(() => false, 'Closed'),
  );
  expect([form.firstChild.getAttribute('role'), form.firstChild.innerHTML]).toEqual(['alert', 'Expired<br>Closed']);
});

test('a slow answer does not replace a later one', async () => {
  const form = markup(FORM);
  const answers = [];
  const schema = z.object({
    name: z.string().refine((name) => new Promise((resolve) => answers.push(() => resolve(name !== ''))), 'Taken'),
  });
  const slow = validateForm(form, schema);
  const first = answers.splice(0);
  populateForm(form, GOOD);
  const quick = validateForm(form, schema);
  for (const answer of answers) answer();
  await quick;
  for (const answer of first) answer();
  expect((await slow).issues).toHaveLength(1);
  expect(complaints(form)).toEqual([]);
});

test('what is no schema is refused', async () => {
  await expect(validateForm(markup(FORM), { name: 'string' })).rejects.toMatchObject({ code: 'ARGUMENT_INVALID' });
});

test("classes last as long as their message, and the template's own stay", async () => {
  const form = markup('<form><input name="a" class="wide"><p data-error-for="a" class="small" hidden></p></form>');
  const schema = z.object({ a: z.string().min(1) });
  const options = { invalidClass: 'bad wide', messageClass: ' small red ' };
  const classes = () => [...form.children].map(({ className }) => className);
  await validateForm(form, schema, options);
  expect(classes()).toEqual(['wide bad', 'small red']);
  type(form, 'a', 'x');
  await expect.poll(classes).toEqual(['wide', 'small']);
  await expect(validateForm(form, schema, { invalidClass: ['bad'] })).rejects.toThrow(/strings/);
});
