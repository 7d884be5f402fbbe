import { serialize } from 'domcast';
import { expect, test } from 'vitest';
import { populateForm, readForm, writeControlValues } from '../../server/forms/index.ts';
import { markup } from '../elements/support.ts';

const FORM = `<form>
  <input name="name" value="Ada"><textarea id="notes">hi</textarea><input type="hidden" name="token" value="t">
  <input type="number" name="age"><input type="range" name="level" value="3"><input type="date" name="born">
  <input type="checkbox" name="agree">
  <input type="checkbox" name="tags" value="a" checked><input type="checkbox" name="tags" value="b">
  <input type="radio" name="size" value="1"><input type="radio" name="size" value="2">
  <select name="one"><option>x</option><option>y</option></select>
  <select name="many" multiple><option>x</option><option>y</option><option value="3">z</option></select>
  <input><button name="go">Go</button><input type="submit" name="send"><output name="sum">4</output>
</form>`;

test('readForm gives each kind of control its own type, by name or id', () => {
  expect(readForm(markup(FORM))).toEqual({
    name: 'Ada',
    notes: 'hi',
    token: 't',
    age: null,
    level: 3,
    born: null,
    agree: false,
    tags: ['a'],
    size: null,
    one: 'x',
    many: [],
  });
});

test('what populateForm sets, readForm gives back', () => {
  const form = markup(FORM);
  const values = {
    name: '<b>',
    notes: 'a\nb',
    token: 'u',
    age: 0,
    level: 7,
    born: new Date('1815-12-10'),
    agree: true,
    tags: ['b'],
    size: '2',
    one: 'y',
    many: ['x', '3'],
  };
  populateForm(form, values);
  expect(readForm(form)).toEqual(values);
});

test('populateForm matches a name or an id in any letter case, and an exact match wins', () => {
  const form = markup(
    '<form><input name="firstName"><input name="n" id="LAST"><input name="a"><input name="A"></form>',
  );
  populateForm(form, { FIRSTNAME: 'Ada', last: 'King', a: 1, A: 2, unknown: 3 });
  expect(readForm(form)).toEqual({ firstName: 'Ada', n: 'King', a: '1', A: '2' });
});

test('null clears a control, and one that is not mentioned stays', () => {
  const form = markup(FORM);
  populateForm(form, { size: 1, many: new Set([3]), agree: 1, sum: 5 });
  expect(readForm(form)).toMatchObject({ size: '1', many: ['3'], agree: true });
  expect(form.querySelector('output').textContent).toBe('5');
  populateForm(form, { name: null, notes: undefined, size: null, tags: null, many: null, agree: false });
  expect(readForm(form)).toMatchObject({ name: '', notes: 'hi', size: null, tags: [], many: [], agree: false });
});

test('a boolean chooses among radios by their values', () => {
  const form = markup(
    '<form><input type="radio" name="ok" value="true"><input type="radio" name="ok" value="false"></form>',
  );
  for (const ok of [false, true]) {
    populateForm(form, { ok });
    expect(readForm(form)).toEqual({ ok: String(ok) });
  }
});

test.each([
  ['date', '2021-01-03T23:30:00Z', '2021-01-03', new Date('2021-01-03')],
  ['month', '2021-01-03T23:30:00Z', '2021-01', new Date('2021-01-01')],
  ['week', '2021-01-03T23:30:00Z', '2020-W53', '2020-W53'],
  ['time', '2021-01-03T23:30:05Z', '23:30:05', '23:30:05'],
  ['datetime-local', '2021-01-03T23:30:00Z', '2021-01-03T23:30', new Date('2021-01-03T23:30Z')],
  ['datetime-local', '2021-01-03T23:30:00.125Z', '2021-01-03T23:30:00.125', new Date('2021-01-03T23:30:00.125Z')],
  ['date', 'no date', '', null],
])('a %s control shows %s in UTC, from a Date or its JSON', (type, time, shown, read) => {
  for (const at of [new Date(time), time]) {
    const form = markup(`<form><input type="${type}" name="at"></form>`);
    populateForm(form, { at });
    expect([form.firstChild.value, readForm(form).at]).toEqual([shown, read]);
  }
});

test('dots and brackets in a name reach inside the data', () => {
  const form = markup(`<form><input name="home.city"><input name="lines[0].qty" type="number">
    <input name="tel"><input name="tel"><input type="checkbox" name="tags[]" value="a"></form>`);
  const values = { home: { city: 'Bath' }, lines: [{ qty: 2 }], tel: ['1', '2'], tags: ['a'] };
  populateForm(form, values);
  expect(readForm(form)).toEqual(values);
});

test('disabled controls are left out, and one that names the form from outside is in', () => {
  const form = markup(`<form id="f"><input name="a" disabled><fieldset disabled><input name="b"></fieldset>
    <input type="checkbox" name="c" value="1" checked disabled><input type="checkbox" name="c" value="2" checked></form><input name="d" form="f">`);
  expect(readForm(form)).toEqual({ c: ['2'], d: '' });
});

test('any element that holds controls serves', () => {
  const row = markup('<div><input name="a"></div>');
  populateForm(row, { a: 'x' });
  expect(readForm(row)).toEqual({ a: 'x' });
});

test('no name reaches a prototype', () => {
  const form = markup(`<form><input name="__proto__.bad" value="1"><input name="constructor.prototype.bad" value="2">
    <input name="toString" value="3"><input name="elements" value="4"></form>`);
  populateForm(form, {});
  const data = readForm(form);
  expect(JSON.stringify(data)).toBe(
    '{"__proto__":{"bad":"1"},"constructor":{"prototype":{"bad":"2"}},"toString":"3","elements":"4"}',
  );
  expect([{}.bad, data.bad]).toEqual([undefined, undefined]);
});

test('bad arguments and clashing names are named', () => {
  expect(() => readForm(null)).toThrow(/got null/);
  expect(() => populateForm(markup(FORM), 'Ada')).toThrow(/and an object/);
  expect(() => readForm(markup('<form><input name="a"><input name="a.b"></form>'))).toThrow(/"a\.b"/);
});

test("a class's getters match in any letter case too, and its methods never", () => {
  class Named {
    get firstName() {
      return 'Ada';
    }
  }
  class Person extends Named {
    lastName() {}
  }
  const form = markup(
    '<form><input name="firstname"><input name="lastname" value="as it was"><input name="CONSTRUCTOR">',
  );
  populateForm(form, new Person());
  expect(readForm(form)).toEqual({ firstname: 'Ada', lastname: 'as it was', CONSTRUCTOR: '' });
});

test('an element with data-field gets its value as text, unless it is a wrapper', () => {
  const form = markup(`<form><b data-field="Home.City"></b><i data-field="note">old</i><u data-field="other">kept</u>
    <p data-field="name"><input name="name"></p></form>`);
  populateForm(form, { home: { city: '<Rome>' }, note: null, name: 'Ada' });
  expect([...form.querySelectorAll('b,i,u')].map((element) => element.innerHTML)).toEqual(['&lt;Rome&gt;', '', 'kept']);
  expect(readForm(form)).toEqual({ name: 'Ada' });
});

test('writeControlValues makes the markup hold what was filled in, but for passwords', () => {
  const form = markup(FORM.replace('<input>', '<input type="password" name="secret">'));
  const values = { name: '"<Grace>', notes: '\n</textarea>', age: 85, born: new Date(0), agree: true, tags: ['b'] };
  populateForm(form, { ...values, size: 2, one: 'y', many: ['x', 3], secret: 'hunter2' });
  const filled = readForm(form);
  writeControlValues(form.ownerDocument);
  expect(readForm(form)).toEqual(filled);
  expect(readForm(markup(serialize(form)))).toEqual({ ...filled, ...values, secret: '' });
  expect(() => writeControlValues(null)).toThrow(/takes a document or an element/);
});
