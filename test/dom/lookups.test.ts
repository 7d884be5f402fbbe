import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lookupsOf } from '../../server/dom/core/lookups.ts';
import { borrowControls, fillSlot, freezeDocument, lazyShapeOf, setControl, walk } from '../../server/dom/index.ts';
import { lazyTable, page } from './support.ts';

const isIndexed = (root) => lookupsOf(root).some(({ isForTree }) => isForTree);

function index(root) {
  for (let turn = 0; turn < 300 && !isIndexed(root); turn++) root.querySelector('#none');
  expect(isIndexed(root)).toBe(true);
}

/** The ids of the elements that pass a test, read with no lookup and with no row built. */
function idsIn(root, passes) {
  const ids = [];
  const open = (name, attributes) => {
    const values = Object.fromEntries(attributes.map((each) => [each.name.localName, each.value]));
    if (passes(name.localName, values)) ids.push(values.id);
    return true;
  };
  walk(root, { open, close() {}, leaf() {} });
  return ids;
}

test('lookups and live lists agree with the tree, whatever comes, goes, moves or changes', () => {
  const step = fc.tuple(fc.nat(8), fc.nat(249), fc.nat(249), fc.nat(3));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), fc.boolean(), (steps, readsLists) => {
      const { document, body, rows } = lazyTable(250);
      index(document);
      const links = body.getElementsByClassName('link');
      const lines = document.getElementsByTagName('tr');
      for (const [kind, a, b, looks] of steps) {
        const [row, other] = [rows[a], rows[b]];
        [
          () => row.remove(),
          () => body.insertBefore(row, other.parentNode === body ? other : null),
          () => fillSlot(row, 2, `link${b}`),
          () => fillSlot(row, 3, b % 2 ? 'link' : null),
          () => row.setAttribute('id', `link${b}`),
          () => row.querySelector('a')?.classList.toggle('link'),
          () => other.lastChild.append(row.querySelector('a') ?? ''),
          () => document.querySelectorAll('td:empty'),
          () => body.append(row.cloneNode(true)),
        ][kind]();
        if (looks === 0) continue;
        for (const id of [`link${a}`, `link${b}`]) {
          const found = document.querySelectorAll(`#${id}`);
          expect(found.map((each) => each.id)).toEqual(idsIn(document, (_, values) => values.id === id));
          expect(document.getElementById(id)).toBe(document.querySelector(`[id^="${id}"][id$="${id}"]`));
        }
        expect(lines.length).toBe(body.childElementCount);
        expect(lines[a] ?? null).toBe(body.children.item(a));
        expect(body.childNodes[b] ?? null).toBe(body.children.item(b));
        if (!readsLists) continue;
        const expected = idsIn(body, (_, values) => values.class === 'link');
        expect(Array.from(links, (link) => link.getAttribute('id') ?? undefined)).toEqual(expected);
      }
    }),
    { seed: 13, numRuns: 30 },
  );
});

test('an index builds no row but the one that is asked for, and a live list none until it is read', () => {
  const { document, body, rows } = lazyTable(300);
  const built = () => rows.filter((row) => !lazyShapeOf(row));
  index(document);
  expect(document.getElementById('link7').textContent).toBe('row 7');
  expect(built()).toEqual([rows[7]]);
  body.replaceChildren();
  const links = document.getElementsByTagName('a');
  expect(links.length).toBe(0);
  body.append(rows[1]);
  expect(built()).toEqual([rows[7]]);
  expect(links[0].id).toBe('link1');
});

test('an index finds ids among siblings that were not built, and none in a template', () => {
  const items = Array.from({ length: 300 }, (_, at) => `<li><b id="b${at}">${at}</b></li> <li></li>`).join('');
  const document = freezeDocument(page(`<ul>${items}</ul><template><i id="inert"></i></template>`))();
  index(document);
  for (const at of [299, 0, 150]) expect(document.getElementById(`b${at}`).textContent).toBe(`${at}`);
  expect(document.getElementById('inert')).toBeNull();
  expect(document.querySelector('ul').childNodes.length).toBe(900);
});

test("a loose tree's index ends when it joins a document", () => {
  const document = page();
  const list = document.createElement('ul');
  list.innerHTML = `${'<li></li>'.repeat(300)}<li id="last">`;
  index(list);
  document.body.append(list);
  expect(isIndexed(list)).toBe(false);
  list.lastChild.id = 'other';
  list.remove();
  expect([list.querySelector('#last'), list.querySelector('#other')]).toEqual([null, list.lastChild]);
});

test('a small page keeps nothing of its lookups past the turn', async () => {
  const document = page('<form><input id="a" name="a"><select><option>x</select></form>');
  const [form, select] = document.querySelectorAll('form, select');
  for (let turn = 0; turn < 1000; turn++) {
    expect(form.elements.a).toBe(document.getElementById('a'));
    expect(select.options.length).toBe(1);
  }
  await null;
  expect([document, form, select].flatMap(lookupsOf)).toEqual([]);
});

test('long collections give their items by name, as those change', () => {
  const fields = Array.from({ length: 300 }, (_, at) => `<input name="n${at}">`).join('');
  const document = page(`<form id="f">${fields}</form><input id="n5">`);
  const [form, outside] = document.body.children;
  for (let at = 0; at < 300; at++) expect(form.children[`n${at}`]).toBe(form.elements[`n${at}`]);
  const field = form.elements.n5;
  outside.setAttribute('form', 'f');
  const both = form.elements.n5;
  expect([...both]).toEqual([field, outside]);
  form.id = 'g';
  expect([...both]).toEqual([field]);
  field.name = 'other';
  expect([form.elements.n5, form.children.n5, form.elements.other]).toEqual([undefined, undefined, field]);
});

test('a radio that comes back from a borrowed state is still unchecked by the next', () => {
  const document = page('<form></form>');
  const form = document.querySelector('form');
  form.innerHTML = '<input type="radio" name="r" checked><input type="radio" name="r"><input type="radio" name="r">';
  expect(isIndexed(document)).toBe(true);
  const radios = [...form.children];
  const giveBack = borrowControls(() => setControl(radios[1], true));
  radios[2].required = true;
  expect(radios[2].checkValidity()).toBe(true);
  giveBack();
  expect(radios.map(({ checked }) => checked)).toEqual([true, false, false]);
  radios[2].checked = true;
  expect(radios.map(({ checked }) => checked)).toEqual([false, false, true]);
});
