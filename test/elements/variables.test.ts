import { expect, test } from 'vitest';
import { ElementList, ElementTable, fillVariables } from '../../server/elements/index.ts';
import { changesOf, expectRefusal, isLazy, markup } from './support.ts';

/** Fills a pattern in each of the three ways, which must agree. */
function fill(pattern, values) {
  const once = fillVariables(markup(`<div>${pattern}</div>`), values).innerHTML;
  const list = new ElementList(markup(`<div>${pattern}</div>`));
  expect(list.addElement(values).outerHTML).toBe(once);
  list.addElement().firstChild;
  list.setElementValueAt(1, values);
  expect(list.getElementAt(1).outerHTML).toBe(once);
  return once;
}

test('an object fills the places in text and attributes', () => {
  expect(fill('<p title="Dr ${name}">${name}, <b>${ born }</b></p>', { name: 'Ada', born: 1815 })).toBe(
    '<p title="Dr Ada">Ada, <b>1815</b></p>',
  );
});

test('a value is neither markup nor a place', () => {
  expect(fill('<p>${a} ${b}</p>', { a: '${b}<i>$&', b: '${a}' })).toBe('<p>${b}&lt;i&gt;$&amp; ${a}</p>');
});

test('an unknown name stays as written, and so does what every object inherits', () => {
  const pattern = '<p title="${nope}">${nope} ${constructor} ${__proto__} ${a.toString} ${a.nope}</p>';
  expect(fill(pattern, { a: {} })).toBe(pattern);
});

test('a dotted name reaches inside, and null on the way is blank', () => {
  expect(
    fill('<p>${a.b.c}|${tags.length}|${none.x}|${gone}</p>', {
      a: { b: { c: 0 } },
      tags: [1, 2],
      none: null,
      gone: undefined,
    }),
  ).toBe('<p>0|2||</p>');
});

test("an instance fills places with its fields and getters, but not its methods' source", () => {
  class Person {
    first = 'Ada';
    get full() {
      return `${this.first} Lovelace`;
    }
    greet() {}
  }
  expect(fill('<p>${first}|${full}|${greet}</p>', new Person())).toBe('<p>Ada|Ada Lovelace|${greet}</p>');
});

test.each([
  [false, '<p aria-busy="false" data-x="false" class="a false">false</p>'],
  [true, '<p hidden="" aria-busy="true" data-x="true" class="a true">true</p>'],
  [null, '<p class="a "></p>'],
  [0, '<p hidden="0" aria-busy="0" data-x="0" class="a 0">0</p>'],
])('an attribute that is one place follows %s', (x, html) => {
  expect(fill('<p hidden="${x}" aria-busy="${x}" data-x="${x}" class="a ${x}">${x}</p>', { x })).toBe(html);
});

test.each(['javascript:go()', ' \tJaVa\nScript:go()', '\u0001javascript:go()'])(
  'the URL %j is never written',
  (url) => {
    expect(fill('<a href="${url}">x</a>', { url })).toBe('<a>x</a>');
    expect(fill('<p><button formaction="${url}"></button><iframe src="${url}"></iframe></p>', { url })).toBe(
      '<p><button></button><iframe></iframe></p>',
    );
    expect(fill('<svg><a xlink:href="${url}"><set to="${url}" values="a;${url}"/></a></svg>', { url })).toBe(
      '<svg><a><set></set></a></svg>',
    );
  },
);

test('a javascript: URL cannot be put together from pieces, while other URLs and texts pass', () => {
  expect(fill('<a href="${a}${b}" title="${a}${b}"></a>', { a: 'java', b: 'script:1' })).toBe(
    '<a title="javascript:1"></a>',
  );
  expect(fill('<a href="${a}"></a>', { a: '/find?q=javascript:1' })).toBe('<a href="/find?q=javascript:1"></a>');
});

test.each([
  '<a onclick="go(${x})"></a>',
  '<iframe srcdoc="${x}"></iframe>',
  '<script>go(${x})</script>',
  '<script src="${x}"></script>',
  '<style>a { color: ${x} }</style>',
  '<svg><script>${x}</script></svg>',
])('a place in %s is an error', (html) => {
  const parent = markup(`<div><div><p>\${x}</p>${html}</div></div>`);
  expectRefusal(parent, 'UNSAFE_PLACE', () => fillVariables(parent, { x: 1 }));
  expectRefusal(parent, 'UNSAFE_PLACE', () => new ElementList(parent));
  expectRefusal(parent, 'UNSAFE_PLACE', () => new ElementTable(parent));
});

test('a script is no pattern for values', () => {
  const parent = markup('<div><script>go()</script></div>');
  expectRefusal(parent, 'UNSAFE_PLACE', () => new ElementList(parent));
});

test('a script among the kept items takes no value', () => {
  const parent = markup('<ul><li>${a}</li><script>go()</script></ul>');
  const list = new ElementList(parent, { removePattern: false });
  for (const value of ['x', { a: 'x' }]) expectRefusal(parent, 'UNSAFE_PLACE', () => list.setElementValueAt(1, value));
});

test('a new value rewrites only the places that differ', () => {
  const parent = markup('<ul><li class="${kind}"><b>${name}</b><i title="${born}">${born}</i></li></ul>');
  const list = new ElementList(parent);
  const item = list.addElement({ kind: 'a', name: 'Ada', born: 1815 });
  const changes = changesOf(parent, () => list.setElementValueAt(0, { kind: 'a', name: 'Alan', born: 1815 }));
  expect(changes.map(({ type }) => type)).toEqual(['characterData']);
  expect(item.outerHTML).toBe('<li class="a"><b>Alan</b><i title="1815">1815</i></li>');
});

test('an absent attribute comes back', () => {
  const list = new ElementList(markup('<ul><li hidden="${off}"><input disabled="${off}"></li></ul>'));
  const item = list.addElement({ off: false });
  expect(item.firstChild.hasAttribute('disabled')).toBe(false);
  list.setElementValueAt(0, { off: true });
  expect(item.outerHTML).toBe('<li hidden=""><input disabled=""></li>');
});

test("a nested template keeps its places for the inner list's own values", () => {
  const outer = new ElementList(markup('<ul><li>${name}<ol><template><li>${name}</li></template></ol></li></ul>'));
  const item = outer.addElement({ name: 'outer' });
  new ElementList(item.querySelector('ol')).addElement({ name: 'inner' });
  expect(item.innerHTML).toBe('outer<ol><li>inner</li></ol>');
});

test('fillVariables takes a fragment or a text, and refuses what is no object', () => {
  const { content, ownerDocument } = markup('<template>${a}<b>${a}</b></template>');
  expect(fillVariables(content, { a: 1 }).textContent).toBe('11');
  const text = ownerDocument.createTextNode('${a}');
  expectRefusal(text, 'ARGUMENT_INVALID', () => fillVariables(text, 'a'));
  expect(fillVariables(text, { a: 2 }).data).toBe('2');
});

test('fillVariables builds no lazy item that has no places', () => {
  const parent = markup('<ul title="${a}"><li>x</li></ul>');
  const item = new ElementList(parent).addElement('y');
  fillVariables(parent, { a: 'z' });
  expect([parent.title, isLazy(item)]).toEqual(['z', true]);
});
