import { describe, expect, test } from 'vitest';
import { parseDocument } from '../../server/dom/index.ts';
import { ElementList, ElementListFree } from '../../server/elements/index.ts';
import { changesOf, expectRefusal, markup, texts } from './support.ts';

function letters(options = {}, values = 'abcde') {
  const parent = markup('<ul><li>sample</li></ul>');
  const list = new ElementList(parent, options);
  list.setElementValues([...values]);
  return { parent, list };
}

describe('the pattern', () => {
  test('is the first child element; the samples go, and whitespace and comments stay', () => {
    const parent = markup('<ul> <!--c--><li class="a">one</li> <li class="b">two</li></ul>');
    const list = new ElementList(parent);
    expect(parent.innerHTML).toBe(' <!--c--> ');
    expect(list.addElement().outerHTML).toBe('<li class="a">one</li>');
  });

  test('may be in a template, which is never an item', () => {
    const parent = markup('<ul><li>kept</li><template> <li class="t">x</li></template></ul>');
    const list = new ElementList(parent, { removePattern: false });
    expect(list.addElement('new').ownerDocument).toBe(parent.ownerDocument);
    expect(parent.innerHTML).toBe('<li>kept</li><li class="t">new</li>');
  });

  test('stays with the other samples as an item when removePattern is false', () => {
    const list = new ElementList(markup('<ul><li><b>one</b></li><li>two</li></ul>'), { removePattern: false });
    for (const value of ['', 'x']) list.setElementValues([value, value, value]);
    expect(list.getParentElement().innerHTML).toBe('<li><b>x</b></li><li>x</li><li><b>x</b></li>');
  });

  test('gives its places to a kept sample, whether that is alike or not', () => {
    const parent = markup('<ul><li title="${a}"><b>${a}</b></li><li> <b>like</b> </li><li>unlike</li></ul>');
    new ElementList(parent, { removePattern: false }).setElementValues([{ a: 1 }, { a: 2 }, { a: 3 }]);
    expect(parent.innerHTML).toBe(
      '<li title="1"><b>1</b></li><li title="2"> <b>2</b> </li><li title="3"><b>3</b></li>',
    );
  });

  test('when missing gives an error that shows the markup expected', () => {
    const parent = markup('<ul id="messages">text</ul>');
    expectRefusal(parent, 'PATTERN_MISSING', () => new ElementList(parent));
    expect(() => new ElementList(parent)).toThrow(/<ul id="messages"> has no child.*\n.*<li>\$\{text\}<\/li>/);
    expect(() => new ElementList(null)).toThrow(/got null.*\n.*querySelector/);
  });

  test('is handed out as a copy', () => {
    const list = new ElementList(markup('<ul><li><b>x</b><i></i></li></ul>'));
    list.getChildPatternElement().replaceChildren();
    expect(list.getChildPatternElement().outerHTML).toBe('<li><b>x</b><i></i></li>');
    expect([...list.getContentPatternFragment().childNodes].map((node) => node.localName)).toEqual(['b', 'i']);
  });

  test('works in an XML document, and keeps its namespace apart from the same markup elsewhere', () => {
    for (const namespace of ['urn:a', 'urn:b']) {
      const { documentElement } = parseDocument(`<r xmlns="${namespace}"><Item N="\${n}"/></r>`, { type: 'xml' });
      const item = new ElementList(documentElement).addElement({ n: 1 });
      expect([item.namespaceURI, item.localName, item.getAttribute('N')]).toEqual([namespace, 'Item', '1']);
    }
  });
});

describe('ids', () => {
  const pattern = `<ul><li id="sample"><label for="f">Name</label><input id="f" aria-describedby="hint page" aria-label="f">
    <a id="hint" href="#f"></a><svg><linearGradient id="g"/><rect fill="url(#g)"/></svg></li></ul>`;

  function expectOwnIds(item) {
    const [label, input, hint, gradient, rect] = item.querySelectorAll('label, input, a, svg > *');
    expect(item.hasAttribute('id')).toBe(false);
    expect(label.getAttribute('for')).toBe(input.id);
    expect(input.getAttribute('aria-describedby')).toBe(`${hint.id} page`);
    expect(input.getAttribute('aria-label')).toBe('f');
    expect(hint.getAttribute('href')).toBe(`#${input.id}`);
    expect(rect.getAttribute('fill')).toBe(`url(#${gradient.id})`);
  }

  test.each([false, true])(
    'are unique in each clone and references follow (restoring: %s)',
    (usePatternMarkupToRender) => {
      const parent = markup(pattern + pattern, 'body');
      for (const ul of [...parent.children]) {
        const list = new ElementList(ul, { usePatternMarkupToRender });
        list.setLength(2);
        list.setElementValueAt(1, 'x');
        for (const item of list) expectOwnIds(item);
      }
      expect(new Set([...parent.querySelectorAll('[id]')].map(({ id }) => id)).size).toBe(12);
    },
  );

  test('made of places are filled and left alone', () => {
    const list = new ElementList(markup('<ul><li id="p${id}"><i id="h" aria-owns="h ${id}"></i></li></ul>'));
    const item = list.addElement({ id: 7 });
    expect(item.outerHTML).toBe('<li id="p7"><i id="h--1" aria-owns="h--1 7"></i></li>');
    item.firstChild;
    list.setElementValueAt(0, { id: 8 });
    expect(item.outerHTML).toBe('<li id="p8"><i id="h--1" aria-owns="h--1 8"></i></li>');
  });
});

describe('the default renderer', () => {
  const places = [
    ['<b>Name:</b> <i>v</i>', '<b>x</b> <i>v</i>'],
    ['<span></span><b></b>', '<span>x</span><b></b>'],
    ['<img>', '<img>x'],
    ['', 'x'],
    [' <b></b> <i>&nbsp;</i>', ' <b></b> <i>x</i>'],
    ['<span></span><b><i> </i></b>', '<span></span><b><i>x</i></b>'],
    ['<style>a{}</style><svg><path></path></svg><b></b>', '<style>a{}</style><svg><path></path></svg><b>x</b>'],
    ['<b title="${t}"></b>', '<b title="${t}">x</b>'],
  ];

  describe.each(['lazy', 'built', 'kept'])('in a %s item', (state) => {
    test.each(places)('writes into %j, also after a blank', (content, expected) => {
      const list = new ElementList(markup(`<ul><li>${content}</li></ul>`), { removePattern: state !== 'kept' });
      list.setLength(1);
      if (state === 'built') list.getElementAt(0).firstChild;
      for (const blank of [null, '']) {
        list.setElementValueAt(0, blank);
        expect(list.getElementAt(0).innerHTML).toBe(expected.replace(/x(?=<|$)/, ''));
        list.setElementValueAt(0, 'x');
        expect(list.getElementAt(0).innerHTML).toBe(expected);
      }
    });
  });

  test('writes every value as text, and keeps the value itself', () => {
    const values = ['<b>&', 0, false, 10n, new URL('https://example.test/'), [1, 2], null];
    const { list, parent } = letters();
    list.setElementValues(values);
    expect(texts(list)).toBe('<b>& 0 false 10 https://example.test/ 1,2 ');
    expect(parent.querySelector('b')).toBeNull();
    expect(values.map((_, index) => list.getElementValueAt(index))).toEqual(values);
  });

  test("replaces the content's children with a node, and goes back to the pattern's place after it", () => {
    const list = new ElementList(markup('<ul><li><b>x</b><i>y</i></li></ul>'));
    const node = list.getParentElement().ownerDocument.createElement('hr');
    const item = list.addElement(node);
    expect([...item.childNodes]).toEqual([node]);
    list.setElementValueAt(0, 'z');
    expect(item.innerHTML).toBe('<b>z</b><i>y</i>');
  });

  test('follows what the application did inside an item', () => {
    const list = new ElementList(markup('<ul><li><b>x</b><button></button></li></ul>'));
    const item = list.addElement('a');
    const [bold, button] = item.children;
    item.prepend('new: ');
    list.setElementValueAt(0, 'b');
    expect(item.textContent).toBe('new: b');
    bold.textContent = 'typed';
    list.setElementValueAt(0, 'c');
    expect(item.innerHTML).toBe('new: <b>c</b><button></button>');
    expect(item.lastChild).toBe(button);
  });

  test('writes in the first cell of a <tr>', () => {
    const list = new ElementList(markup('<table><tr><td></td><td>second</td></tr></table>', 'tbody'));
    const row = list.addElement('x');
    expect(row.innerHTML).toBe('<td>x</td><td>second</td>');
    expect(list.getContentElementAt(0)).toBe(row.firstChild);
  });
});

describe('options', () => {
  test('a renderer gets the content element in place, the value, the index and whether it is new', () => {
    const calls = [];
    const renderer = ({ element, ...rest }) => calls.push({ connected: element.isConnected, ...rest });
    const { list } = letters({ renderer }, 'a');
    list.addElement();
    list.insertElementAt(1, 'b');
    list.setElementValueAt(2, 'c');
    expect(calls).toEqual([
      { connected: true, value: 'a', index: 0, isNew: true },
      { connected: true, value: 'b', index: 1, isNew: true },
      { connected: true, value: 'c', index: 2, isNew: false },
    ]);
    expect(texts(list)).toBe('sample sample sample');
    expect(list.getElementListRenderer()).toBe(renderer);
    list.setElementListRenderer(null);
    list.setElementValueAt(0, 'z');
    expect(texts(list)).toBe('z sample sample');
  });

  test('a renderer runs after the places are filled', () => {
    const seen = [];
    const list = new ElementList(markup('<ul><li>${a}</li></ul>'), {
      renderer: ({ element }) => seen.push(element.textContent),
    });
    list.addElement({ a: 'x' });
    expect(seen).toEqual(['x']);
  });

  test('unrender runs once just before each removal, and never for a move', () => {
    const gone = [];
    const unrender = ({ element, value, index }) => gone.push(`${value}@${index}:${element.isConnected}`);
    const { list } = letters({ renderer: { render() {}, unrender } }, 'abcdefgh');
    list.moveElement(0, 0, 7);
    list.sync([...'abcdefg'], String);
    list.removeElementAt(1);
    list.removeElementRange(1, 2);
    list.setLength(3);
    list.setElementValues(['x', 'y']);
    list.removeAllElements();
    expect(gone).toEqual(['h@6', 'b@1', 'c@1', 'd@1', 'g@3', 'f@2', 'x@0', 'y@0'].map((it) => `${it}:true`));
  });

  test('a renderer that throws leaves no item behind', () => {
    const { list } = letters();
    list.setElementListRenderer(() => {
      throw new Error('no');
    });
    expect(() => list.insertElementAt(1, 'x')).toThrow('no');
    expect(texts(list)).toBe('a b c d e');
  });

  test('a structure finds the content element, and can be changed', () => {
    const structure = { getContentElement: (item) => item.querySelector('i') };
    const list = new ElementList(markup('<ul><li><b>b</b><i>i</i></li></ul>'), { structure });
    const item = list.addElement('x');
    expect(item.innerHTML).toBe('<b>b</b><i>x</i>');
    expect(list.getContentElementAt(0)).toBe(item.lastChild);
    expect(list.getContentPatternFragment().textContent).toBe('i');
    expect(list.getElementListStructure()).toBe(structure);
    list.setElementListStructure(null);
    list.setElementValueAt(0, 'y');
    expect(item.innerHTML).toBe('<b>y</b><i>x</i>');
  });

  test('usePatternMarkupToRender restores the content before each render', () => {
    const { list } = letters({ renderer: ({ element, value }) => element.append(value) }, 'a');
    list.setElementValueAt(0, 'b');
    expect([texts(list), list.isUsePatternMarkupToRender()]).toEqual(['sampleab', false]);
    list.setUsePatternMarkupToRender(true);
    list.setElementValueAt(0, 'c');
    expect([texts(list), list.isUsePatternMarkupToRender()]).toEqual(['samplec', true]);
  });

  test('user values are kept by name', () => {
    const { list } = letters();
    expect([list.setUserValue('a', 1), list.setUserValue('a', 2), list.setUserValue('__proto__', 3)]).toEqual([
      null,
      1,
      null,
    ]);
    expect(list.getUserValueNames()).toEqual(['a', '__proto__']);
    expect([list.getUserValue('a'), list.removeUserValue('a'), list.getUserValue('a')]).toEqual([2, 2, null]);
  });
});

describe('order', () => {
  test.each([
    ['moveElement', [0, 1, 2], 'c d a b e'],
    ['moveElement', [0, 1, 3], 'c d e a b'],
    ['moveElement', [3, 4, 0], 'd e a b c'],
    ['moveElement', [3, 1, 0], 'a b c d e'],
    ['removeElementRange', [1, 3], 'a e'],
    ['removeElementRange', [3, 1], 'a b c d e'],
    ['insertElementAt', [5, 'f'], 'a b c d e f'],
    ['setLength', [6], 'a b c d e sample'],
    ['setElementValues', [['x', 'y']], 'x y'],
  ])('%s%j gives %s', (method, args, expected) => {
    const { list } = letters();
    list[method](...args);
    expect(texts(list)).toBe(expected);
  });

  test('a long range passes one item with one move', () => {
    const { list, parent } = letters();
    expect(changesOf(parent, () => list.moveElement(0, 3, 1)).flatMap((it) => [...it.addedNodes])).toHaveLength(1);
    expect(texts(list)).toBe('e a b c d');
  });

  test('items are found by index and from a node', () => {
    const { list, parent } = letters();
    const items = [...parent.children];
    expect([list.getFirstElement(), list.getLastElement()].map((it) => items.indexOf(it))).toEqual([0, 4]);
    expect(list.getElementFromNode(items[2].firstChild)).toBe(items[2]);
    for (const info of [list.getListElementInfoFromNode(items[3].firstChild), list.getListElementInfoAt(3)]) {
      expect(info.index).toBe(3);
      expect(info.element).toBe(items[3]);
    }
    expect([list.indexOfElement(items[1]), list.lastIndexOfElement(items[1])]).toEqual([1, 1]);
    expect(list.removeElementAt(1)).toBe(items[1]);
    expect([list.indexOfElement(items[1]), list.indexOfElement(parent), list.indexOfElement(null)]).toEqual([
      -1, -1, -1,
    ]);
    for (const node of [parent, null, parent.ownerDocument.defaultView])
      expect(list.getElementFromNode(node)).toBeNull();
  });

  test('a loop over the list may empty it', () => {
    const { list } = letters();
    for (const item of list) item.remove();
    expect([list.isEmpty(), list.getFirstElement()]).toEqual([true, null]);
  });

  test('an item that is moved to another list keeps its value and its place', () => {
    const body = markup('<ul><li><b>x</b></li></ul><ol><li>x</li></ol>', 'body');
    const [from, to] = [...body.children].map((parent) => new ElementList(parent));
    to.getParentElement().append(from.addElement('a'));
    expect(to.getElementValueAt(0)).toBe('a');
    to.setElementValueAt(0, 'b');
    expect(body.innerHTML).toBe('<ul></ul><ol><li><b>b</b></li></ol>');
  });
});

describe('bad arguments', () => {
  test.each([-1, 5, 1.5, Number.NaN, '1', undefined])(
    'at %j, getters give null and other calls change nothing',
    (index) => {
      const { list, parent } = letters();
      for (const getter of [
        'getElementAt',
        'getElementValueAt',
        'getContentElementAt',
        'getListElementInfoAt',
        'removeElementAt',
      ]) {
        expect(list[getter](index)).toBeNull();
      }
      expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.setElementValueAt(index, 'x'));
      expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.insertElementAt(index === 5 ? 6 : index, 'x'));
      expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.moveElement(0, 0, index));
      expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.removeElementRange(index === -1 ? -1 : 0, index));
    },
  );

  test('are refused before anything changes', () => {
    const { list, parent } = letters();
    expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.moveElement(0, 1, 4));
    expectRefusal(parent, 'DUPLICATE_KEY', () => list.sync(['x', 'y', 'x'], String));
    for (const call of [
      () => list.setLength(-1),
      () => list.setLength(Infinity),
      () => list.setElementValues('xy'),
      () => list.setElementValues(['x', parent]),
      () => list.addElement(parent.ownerDocument),
      () => list.setElementValueAt(0, list.getElementAt(1)),
      () => list.sync(['x']),
      () => list.setElementListRenderer({}),
      () => list.setElementListStructure({ getContentElement: () => null }),
      () => new ElementList(parent, { renderer: 'bold' }),
      () => new ElementList(parent, { structure: {} }),
    ]) {
      expectRefusal(parent, 'ARGUMENT_INVALID', call);
    }
    expect(list.addElement('f').outerHTML).toBe('<li>f</li>');
  });
});

describe('sync', () => {
  const byId = ({ id }) => id;

  test("keeps each key's element, and shows an object that changed in place", () => {
    const list = new ElementList(markup('<ul><li>${name}</li></ul>'));
    const [ada, alan] = [
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Alan' },
    ];
    const items = [list.addElement(ada), list.addElement(alan), list.addElement()];
    ada.name = 'Augusta';
    list.sync([{ ...alan }, { id: 3, name: 'Grace' }, ada], byId);
    expect(texts(list)).toBe('Alan Grace Augusta');
    expect(list.getElements().map((item) => items.indexOf(item))).toEqual([1, -1, 0]);
  });

  test('calls a renderer only for what changed, however deep, with the final index', () => {
    const calls = [];
    const { list } = letters({ renderer: ({ value, index }) => calls.push(`${value.id}@${index}`) }, '');
    const values = [1, 2, 3].map((id) => ({ id, tags: [{ at: new Date(0) }] }));
    list.sync(values, byId);
    values[0].tags[0].at.setTime(1);
    list.sync([{ id: 4 }, structuredClone(values[2]), values[1], values[0]], byId);
    expect(calls).toEqual(['1@0', '2@1', '3@2', '4@0', '1@3']);
  });

  test('always calls a renderer for a value that it cannot compare', () => {
    let calls = 0;
    const { list } = letters({ renderer: () => calls++ }, '');
    const cycle = { id: 2 };
    cycle.self = cycle;
    for (let round = 0; round < 2; round++) list.sync([{ id: 1, map: new Map() }, cycle], byId);
    expect(calls).toBe(4);
  });
});

describe('a free list', () => {
  test('takes ready elements, and navigates, moves and removes as any list', () => {
    const parent = markup('<div><p>a</p></div>');
    const make = (text) => Object.assign(parent.ownerDocument.createElement('b'), { textContent: text });
    const list = new ElementListFree(parent);
    const b = make('b');
    expect(list.addElement(b)).toBe(b);
    list.insertElementAt(0, make('c'));
    expect(list.setElementAt(1, make('d')).outerHTML).toBe('<p>a</p>');
    list.moveElement(2, 2, 0);
    expect(texts(list)).toBe('b c d');
    expect(list.removeElementAt(0)).toBe(b);
    for (const bad of ['text', parent, list.getElementAt(1)]) {
      expectRefusal(parent, 'ARGUMENT_INVALID', () => list.addElement(bad));
      expectRefusal(parent, 'ARGUMENT_INVALID', () => list.setElementAt(0, bad));
    }
    expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => list.insertElementAt(3, b));
  });
});
