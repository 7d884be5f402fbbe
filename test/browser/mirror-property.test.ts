import { ElementList, ElementTable } from 'domcast';
import fc from 'fast-check';
import { eachBuilt } from '../../server/dom/index.ts';
import { expect, isOverHttp, test, waitForStatus } from '../support/live.ts';
import { browserTree, dumpTree } from '../support/trees.ts';

const SVG = 'http://www.w3.org/2000/svg';
const XLINK = 'http://www.w3.org/1999/xlink';
const TEXTS = ['', 'a', ' ', '<b>&amp;"', '\n', '\r\n', '😀', '</p>', 'x'.repeat(300)];
const TAGS = ['div', 'p', 'span', 'ul', 'li', 'table', 'td', 'template', 'form', 'textarea', 'br', 'pre', 'style'];
const NAMES = ['title', 'class', 'id', 'data-x', 'hidden', 'style', 'name'];
const MARKUP = ['<i>a</i>b<!--c-->', '<template><b>t</b></template>', '<svg><g/></svg>', '<p>n</p>'.repeat(70), ''];
/** Past eight children, unbuilt siblings are kept as runs. */
const WIDE = `<nav>${'<a>x</a> <!--c--><br>'.repeat(3)}<em>${'<s>y</s>z'.repeat(6)}</em>${'<a><q>q</q></a>t'.repeat(3)}
  <template>${'<b>t</b>u'.repeat(5)}</template><a></a><a>end</a></nav>`;
const START = `<title>t</title><div id="root">${WIDE}<p>one <b>two</b></p><!--c--><section><h1>deep</h1><i><u>er</u></i></section>${WIDE}</div>
  <table><tbody id="rows"><tr><td>a</td><td><a>b</a></td></tr></tbody></table>
  <ul id="items"><li class="\${kind}" title="x"><b data-n="\${n}">\${text}</b> and <i>fixed</i></li></ul>`;

const pick = (items, number) => items[number % items.length];

/** Each call takes the scene and three numbers. Nodes are chosen among those that are built, so others stay lazy. */
const CALLS = {
  create: (s, a, b) => s.parent(a).append(s.keep(s.document.createElement(pick(TAGS, b)))),
  createDetached: (s, a) => s.keep(s.document.createElement(pick(TAGS, a))),
  createSvg: (s, a) => s.parent(a).prepend(s.document.createElementNS(SVG, 'linearGradient')),
  addText: (s, a, b, c) => s.node(a).after(pick(TEXTS, b), pick(TEXTS, c)),
  addComment: (s, a, b) => s.node(a).before(s.document.createComment(pick(TEXTS, b))),
  append: (s, a, b) => s.parent(a).append(s.node(b)),
  before: (s, a, b) => s.node(a).before(s.node(b)),
  replace: (s, a, b) => s.keep(s.node(a)).replaceWith(s.node(b)),
  remove: (s, a) => s.keep(s.node(a)).remove(),
  wrap(s, a) {
    const [node, wrapper] = [s.node(a), s.document.createElement('div')];
    node.replaceWith(wrapper);
    wrapper.append('x', node);
  },
  unwrap: (s, a) => s.element(a).replaceWith(...s.element(a).childNodes),
  invert(s, a) {
    const outer = s.element(a);
    const inner = outer.firstElementChild;
    if (!inner) return;
    outer.replaceWith(inner);
    inner.append(outer);
  },
  reverse: (s, a) => s.parent(a).append(...[...s.parent(a).childNodes].reverse()),
  clear: (s, a) => s.element(a).replaceChildren(),
  clone: (s, a, b) => s.parent(a).append(s.node(b).cloneNode(true)),
  fragment(s, a, b, c) {
    const [fragment, parent] = [s.document.createDocumentFragment(), s.parent(a)];
    fragment.append(s.node(b), 'f', s.node(c).cloneNode(true));
    parent.prepend(fragment);
  },
  roundTrip(s, a, b) {
    const [node, parent] = [s.node(a), s.parent(b)];
    s.elsewhere.body.append(node);
    parent.append(node);
  },
  data: (s, a, b) => Object.assign(s.node(a), { nodeValue: pick(TEXTS, b) }),
  textContent: (s, a, b) => Object.assign(s.node(a), { textContent: pick(TEXTS, b) }),
  split: (s, a) => s.node(a).splitText?.(0),
  normalize: (s, a) => s.element(a).normalize(),
  innerHTML: (s, a, b) => Object.assign(s.element(a), { innerHTML: pick(MARKUP, b) }),
  adjacent: (s, a, b) => s.element(a).insertAdjacentHTML('afterbegin', pick(MARKUP, b)),
  set: (s, a, b, c) => s.element(a).setAttribute(pick(NAMES, b), pick(TEXTS, c)),
  setNS: (s, a, b) => s.element(a).setAttributeNS(XLINK, 'xlink:href', pick(TEXTS, b)),
  unset: (s, a, b) => s.element(a).removeAttribute(pick([...NAMES, 'xlink:href'], b)),
  classList: (s, a, b) => s.element(a).classList.toggle(pick(['x', 'y'], b)),
  style: (s, a, b) => Object.assign(s.element(a).style, pick([{ width: '1px' }, { color: '#fff' }, { width: '' }], b)),
  dataset: (s, a, b) => Object.assign(s.element(a).dataset, { rowId: pick(TEXTS, b) }),
  title: (s, a) => Object.assign(s.document, { title: pick(TEXTS, a) }),
  head: (s, a) => s.document.head.append(Object.assign(s.document.createElement('meta'), { name: pick(TEXTS, a) })),
  look: (s, a) => s.element(a).firstChild,
  lookBack: (s, a) => s.element(a).lastChild?.previousSibling,
  search: (s, a, b) => s.parent(a).querySelector(pick(['em', 'q', 'template', 's:nth-child(4)', 'p q', 'br'], b)),
  searchAndEdit: (s, a, b) =>
    s.root.querySelector(pick(['em', 'q', 's'], a))?.[pick(['append', 'after', 'replaceWith'], b)]('e'),
  addRows(s, a, b) {
    for (let row = 0; row <= a % 4; row++) s.table.addRow([row, pick(TEXTS, b + row)]);
  },
  setCell: (s, a, b) =>
    s.table.getRowCount() && s.table.setCellValueAt(a % s.table.getRowCount(), b % 2, pick(TEXTS, b)),
  removeRows: (s, a) =>
    s.table.getRowCount() && s.table.removeRowRange(a % s.table.getRowCount(), s.table.getRowCount() - 1),
  sync(s, a, b) {
    const keys = [0, 1, 2, 3, 4].filter((key) => (a >> key) & 1).sort((x, y) => ((x * b) % 7) - ((y * b) % 7));
    const item = (key) => ({
      key,
      kind: pick(['k', null], b + key),
      n: pick([1, null], a + key),
      text: pick(TEXTS, b + key),
    });
    s.list.sync(keys.map(item), ({ key }) => key);
  },
};

function makeScene(document) {
  const spare = [];
  const fixed = ['#root', '#rows', '#items'].map((selector) => document.querySelector(selector));
  const built = () => {
    const nodes = [];
    for (const root of [...fixed, ...spare]) eachBuilt(root, (node) => nodes.push(node));
    return nodes.filter((node) => !fixed.includes(node));
  };
  const elements = () => built().filter((node) => node.nodeType === 1);
  return {
    document,
    root: fixed[0],
    elsewhere: document.implementation.createHTMLDocument(''),
    table: new ElementTable(fixed[1]),
    list: new ElementList(fixed[2]),
    keep: (node) => spare.push(node) && node,
    node: (number) => pick(built(), number) ?? document.createElement('b'),
    element: (number) => pick(elements(), number) ?? document.createElement('b'),
    parent(number) {
      const element = pick([fixed[0], ...elements()], number);
      return element.content ?? element;
    },
  };
}

function run(scene, calls) {
  for (const [name, ...numbers] of calls) {
    try {
      CALLS[name](scene, ...numbers);
    } catch (error) {
      // The calls are random, so the DOM and the tables refuse some of them.
      if (!(error instanceof DOMException) && error.name !== 'DomcastError') throw error;
    }
    // A template's own children, unlike its content, are no part of any markup.
    eachBuilt(scene.document, (node) => node.localName === 'template' && node.content && node.replaceChildren());
  }
}

const number = fc.nat(999);
const call = fc.tuple(fc.constantFrom(...Object.keys(CALLS)), number, number, number);
const calls = fc.array(call, { minLength: 1, maxLength: 12, size: 'max' });
const seed = Number(process.env.SEED ?? 1);

test('random DOM calls, several a frame, leave both trees equal with no repair', async ({ open }) => {
  const live = await open(START, ({ document }) => ({ scene: makeScene(document) }));
  await fc.assert(
    fc.asyncProperty(fc.array(calls, { minLength: 1, maxLength: 8, size: 'max' }), async (frames) => {
      await live.page.reload();
      await waitForStatus(live.page, 'live');
      const { repairs } = live.app.stats();
      // Reading the server's tree builds all of it, so it is compared once, at the end.
      for (const frame of frames) {
        run(live.scene, frame);
        await live.flush();
      }
      await live.expectMirrored();
      expect(live.app.stats().repairs).toBe(repairs);
    }),
    { seed, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 60) },
  );
}, 600_000);

test('a tree that random calls made during mount is served, adopted or repaired, and then followed', async ({
  open,
}) => {
  let during = [];
  const live = await open(START, ({ document }) => {
    const scene = makeScene(document);
    run(scene, during);
    return { scene };
  });
  await fc.assert(
    fc.asyncProperty(calls, calls, calls, async (first, second, later) => {
      during = [...first, ...second];
      await live.page.reload();
      await waitForStatus(live.page, 'live');
      run(live.scene, later);
      await live.expectMirrored();
    }),
    { seed, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 40) },
  );
}, 600_000);

test('a late visitor of a shared page, and one who was away too long, end with the same tree', async ({
  open,
  visit,
}) => {
  const options = { shared: true, proxy: {}, app: { limits: { replayBytes: 300 } } };
  const live = await open(START, ({ document }) => ({ scene: makeScene(document) }), options);
  const other = await visit(live.url);
  for (const [before, away, after] of fc.sample(fc.tuple(calls, calls, calls), { seed, numRuns: 15 })) {
    run(live.scene, before);
    await other.reload();
    await waitForStatus(other, 'live');
    // A link over HTTP outlasts a mere cut.
    live.proxy.down = isOverHttp;
    live.proxy.cut();
    if (isOverHttp) await waitForStatus(live.page, 'offline');
    live.proxy.down = false;
    await expect.poll(() => live.app.stats().resumes + live.app.stats().disconnected).toBeGreaterThan(0);
    for (const single of away) {
      run(live.scene, [single]);
      await new Promise(setImmediate);
    }
    run(live.scene, after);
    const wanted = dumpTree(live.document);
    for (const page of [live.page, other]) await expect.poll(() => browserTree(page)).toEqual(wanted);
  }
  expect(live.app.stats().repairs).toBeGreaterThan(0);
}, 600_000);
