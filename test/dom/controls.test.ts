import { expect, test } from 'vitest';
import {
  borrowControls,
  isControlDirty,
  openStateOf,
  readControl,
  setControl,
  setFiles,
  setOpenState,
} from '../../server/dom/index.ts';
import { page, tapped } from './support.ts';

function setUp() {
  const document = page(
    '<form><input name="text" value="a" maxlength="2"><input name="count" type="number"><input name="file" type="file">' +
      '<input type="radio" name="r" value="1" checked><input type="radio" name="r" value="2"><input type="radio" name="r" value="3">' +
      '<select name="pick"><option>x<option>y</select></form><details></details><dialog></dialog><div popover></div>',
  );
  const { text, count, file, r, pick } = document.forms[0].elements;
  const [details, dialog, popover] = document.querySelectorAll('details, dialog, div');
  return { document, text, count, file, radios: r, pick, details, dialog, popover, tap: tapped(document) };
}

test("a visitor's input is sanitised and kept, and the tap is not told", () => {
  const { text, count, radios, pick, file, tap } = setUp();
  setControl(text, 'b\ncd');
  setControl(count, '1x');
  setControl(radios[1], true);
  setControl(pick, [pick.options[1]]);
  setFiles(file, [{ name: 'a.csv', size: 1, type: 'text/csv', lastModified: 0 }]);
  expect([text.value, count.value, radios.value, pick.value, file.files.item(0).name]).toEqual([
    'bcd',
    '',
    '2',
    'y',
    'a.csv',
  ]);
  expect([text.validity.tooLong, readControl(file)]).toEqual([true, undefined]);
  expect(tap.calls).toEqual([]);
});

test("the application's writes reach the tap, even of the same value", () => {
  const { text, radios, pick, tap } = setUp();
  text.value = 'a';
  radios[2].checked = true;
  pick.options[1].selected = true;
  expect(tap.of('control').map(([control]) => control.value)).toEqual(['a', '1', '3', 'y']);
});

test('a control is dirty from a write until its form is reset', () => {
  const { document, text, radios, pick } = setUp();
  const dirty = () => [text, radios[0], radios[1], pick].map(isControlDirty);
  expect([pick.value, ...dirty()]).toEqual(['x', false, false, false, false]);
  text.value = 'b';
  radios.value = '2';
  pick.value = 'y';
  expect(dirty()).toEqual([true, true, true, true]);
  document.forms[0].reset();
  expect(dirty()).toEqual([false, false, false, false]);
});

test('borrowed state is given back exactly', () => {
  const { text, radios, pick, details, tap } = setUp();
  const state = () => [
    text.value,
    radios.value,
    pick.value,
    details.open,
    isControlDirty(text),
    isControlDirty(radios[0]),
  ];
  const undo = borrowControls(() => {
    setControl(text, 'b');
    setControl(radios[1], true);
    setControl(pick, [pick.options[1]]);
    setOpenState(details, 1);
  });
  expect(state()).toEqual(['b', '2', 'y', true, true, true]);
  undo();
  expect(state()).toEqual(['a', '1', 'x', false, false, false]);
  expect(tap.calls).toEqual([]);
});

test('showing a borrowed password is not a write, so it is given back', () => {
  const { text } = setUp();
  text.type = 'password';
  const undo = borrowControls(() => setControl(text, 'hunter2'));
  text.type = 'text';
  undo();
  expect(text.value).toBe('a');
});

test('what the application writes to a borrowed control stays', () => {
  const { text, radios, details } = setUp();
  const undo = borrowControls(() => {
    setControl(text, 'b');
    setControl(radios[1], true);
    setOpenState(details, 1);
  });
  text.value = 'b';
  radios[2].checked = true;
  details.open = true;
  undo();
  expect([text.value, details.open, ...Array.from(radios, (radio) => radio.checked)]).toEqual([
    'b',
    true,
    false,
    false,
    true,
  ]);
});

test("commands change the server's state and go to the tap in order", () => {
  const { document, text, dialog, popover, tap } = setUp();
  text.focus();
  text.setSelectionRange(1, 9);
  text.setCustomValidity('No.');
  dialog.showModal();
  popover.showPopover();
  expect([document.activeElement === text, text.selectionEnd, text.validationMessage]).toEqual([true, 1, 'No.']);
  expect([dialog, popover, text].map(openStateOf)).toEqual([2, 1, undefined]);
  dialog.close('ok');
  text.remove();
  text.focus();
  expect([openStateOf(dialog), dialog.returnValue, document.activeElement.localName]).toEqual([0, 'ok', 'body']);
  expect(tap.of('command').map(([, method]) => method)).toEqual([
    'focus',
    'setSelectionRange',
    'setCustomValidity',
    'showModal',
    'showPopover',
    'close',
  ]);
});

test('fields named like members of a form hide none of them', () => {
  const form = page('<form id="f"><input name="id"><input name="remove"><input name="firstChild"></form>').forms[0];
  expect([form.id, form.firstChild.name, form.elements.remove.name]).toEqual(['f', 'id', 'remove']);
});

test('a select finds options inside wrappers, and forgets one that leaves', () => {
  const { document, pick } = setUp();
  const wrapper = document.createElement('div');
  wrapper.innerHTML = '<option selected>z</option>';
  pick.append(wrapper);
  expect([pick.length, pick.value]).toEqual([3, 'z']);
  wrapper.insertAdjacentHTML('beforeend', '<option selected>w</option>');
  expect(pick.value).toBe('w');
  wrapper.replaceChildren();
  expect([pick.length, pick.value]).toEqual([2, 'x']);
});

test('a selected option that is added to a wrapper inside a select becomes the choice', () => {
  const document = page('<select></select>');
  const select = document.querySelector('select');
  const wrapper = document.createElement('div');
  wrapper.innerHTML = '<option>a<option>b';
  select.append(wrapper);
  select.value = 'b';
  wrapper.insertAdjacentHTML('beforeend', '<option selected>c</option>');
  expect(select.value).toBe('c');
});
