import { expect, test } from 'vitest';
import { ElementLabel } from '../../server/elements/index.ts';
import { changesOf, markup } from './support.ts';

test("all the parent's children are the pattern, and a value adds them back", () => {
  const parent = markup('<p id="p" title="${x}"><b id="b">Name</b> <i>v</i></p>');
  const label = new ElementLabel(parent);
  expect([label.hasLabelMarkup(), parent.childNodes.length]).toEqual([false, 0]);
  for (const value of ['a', null, '<x>']) label.setLabelValue(value);
  expect(parent.outerHTML).toBe('<p id="p" title="${x}"><b id="b">&lt;x&gt;</b> <i>v</i></p>');
  expect([label.hasLabelMarkup(), label.getLabelValue()]).toEqual([true, '<x>']);
  label.removeLabelMarkup();
  label.addLabelMarkup();
  label.addLabelMarkup();
  expect(parent.innerHTML).toBe('<b id="b">Name</b> <i>v</i>');
  label.setLabelValue('again');
  expect(parent.textContent).toBe('again v');
});

test('an empty parent serves', () => {
  const parent = markup('<span></span>');
  const label = new ElementLabel(parent);
  label.addLabelMarkup(1);
  expect(changesOf(parent, () => label.setLabelValue(2)).map(({ type }) => type)).toEqual(['characterData']);
  expect(parent.innerHTML).toBe('2');
});

test.each(['${a} of <b title="${b}">${b}</b>', '<template>${a} of <b title="${b}">${b}</b></template>'])(
  'an object fills the places of %s, which stays when removePattern is false',
  (pattern) => {
    const parent = markup(`<p>${pattern}</p>`);
    const label = new ElementLabel(parent, { removePattern: false });
    expect(parent.textContent).toBe('${a} of ${b}');
    label.setLabelValue({ a: 1, b: null });
    label.setLabelValue({ a: 1, b: 2 });
    expect(parent.innerHTML).toBe('1 of <b title="2">2</b>');
  },
);

test('a node replaces the markup until the next value', () => {
  const parent = markup('<p><b>x</b></p>');
  const label = new ElementLabel(parent);
  const node = parent.ownerDocument.createElement('br');
  label.setLabelValue(node);
  label.setLabelValue(node);
  expect(parent.innerHTML).toBe('<br>');
  label.setLabelValue('y');
  expect(parent.innerHTML).toBe('<b>y</b>');
});

test('a renderer, a structure and restoring work as for lists', () => {
  const calls = [];
  const parent = markup('<p>Total: <b>$</b></p>');
  const renderer = {
    render({ element, value, isNew }) {
      element.append(value);
      calls.push(isNew);
    },
    unrender: ({ element, value }) => calls.push(element.localName + value),
  };
  const structure = { getContentElement: (it) => it.querySelector('b') };
  const label = new ElementLabel(parent, { renderer, structure, usePatternMarkupToRender: true });
  label.setLabelValue('1');
  label.setLabelValue('2');
  expect(parent.innerHTML).toBe('Total: <b>$2</b>');
  label.removeLabelMarkup();
  label.removeLabelMarkup();
  expect(calls).toEqual([true, false, 'b2']);
  expect([label.getElementLabelRenderer(), label.getElementLabelStructure()]).toEqual([renderer, structure]);
  expect(label.getContentPatternFragment().textContent).toBe('$');
  label.setElementLabelRenderer(null);
  label.setElementLabelStructure(null);
  label.setLabelValue('x');
  expect(parent.innerHTML).toBe('x<b>$</b>');
});
