// Random changes on the server, between those of a script that has no regard for them.

import fc from 'fast-check';
import { expect, test, waitForStatus } from '../support/live.ts';

/** Runs in the page. Each of the server's elements has a `data-key`, and each of its texts is `(key)`. */
function installMeddler() {
  const pick = (items, number) => items[number % items.length];
  const ours = () => [...document.querySelectorAll('#root [data-key]')];
  const foreign = (name = 'span') => Object.assign(document.createElement(name), { className: 'foreign' });
  function texts() {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) if (/^\(.*\)$/.test(walker.currentNode.data)) found.push(walker.currentNode);
    return found.filter((text) => !text.parentNode.closest('font, script'));
  }
  const away = (node, target) => {
    if (node.contains(target)) return;
    target.append(node);
    window.moved.add(node.dataset.key);
  };
  window.moved = new Set();
  window.meddlings = {
    wrap(a) {
      const [node, wrapper] = [pick([...ours(), ...texts()], a), foreign()];
      node?.replaceWith(wrapper);
      if (node) wrapper.append(foreign(), node, foreign());
    },
    wrapChildren(a) {
      const [parent, wrapper] = [pick(ours(), a), foreign()];
      if (parent) wrapper.append(...parent.childNodes);
      parent?.append(wrapper);
    },
    add: (a, b) => pick(ours(), a)?.[pick(['before', 'after', 'prepend', 'append'], b)](foreign()),
    moveOut: (a) => ours().length && away(pick(ours(), a), document.body.appendChild(foreign())),
    moveInto: (a, b) => ours().length && away(pick(ours(), a), pick(ours(), b)),
    translate(a, b) {
      const text = pick(texts(), a);
      const font = Object.assign(document.createElement('font'), { textContent: text?.data });
      if (b % 2) text?.before(font);
      text?.[b % 2 ? 'remove' : 'replaceWith'](font);
    },
    split(a) {
      const rest = pick(texts(), a)?.splitText(1);
      rest?.replaceWith(Object.assign(document.createElement('font'), { textContent: rest.data }));
    },
    define(a) {
      const name = pick(['x-a', 'x-b'], a);
      if (customElements.get(name)) return;
      class Decorated extends HTMLElement {
        constructor() {
          super();
          if (name === 'x-a') this.prepend(foreign(), foreign());
        }
        connectedCallback() {
          if (name !== 'x-b' || this.box) return;
          this.box = foreign();
          this.box.append(...this.childNodes);
          this.append(foreign(), this.box);
        }
      }
      customElements.define(name, Decorated);
    },
  };
  /** Each element's content, by its key, seen through wrappers and stand-ins, and without what was moved into it. */
  window.describe = () => {
    const read = (node) => {
      if (node.nodeType === 3) return node.data;
      const { key } = node.dataset;
      return key ? (window.moved.has(key) ? '' : `<${key}>`) : [...node.childNodes].map(read).join('');
    };
    const all = [...document.querySelectorAll('[data-key]')];
    return all.map((node) => `${node.dataset.key} ${node.title} ${[...node.childNodes].map(read).join('')}`).sort();
  };
}

function describe(root, moved) {
  const read = (node) => node.data ?? (moved.includes(node.dataset.key) ? '' : `<${node.dataset.key}>`);
  const all = [root, ...root.querySelectorAll('*')];
  return all.map((node) => `${node.dataset.key} ${node.title} ${[...node.childNodes].map(read).join('')}`).sort();
}

const pick = (items, number) => items[number % items.length];

function makeScene(document) {
  const root = document.querySelector('#root');
  let keys = 0;
  const clicks = [];
  const text = () => document.createTextNode(`(${keys++})`);
  function create(number, depth = 2) {
    const element = document.createElement(pick(['div', 'x-a', 'x-b', 'section'], number));
    const key = `k${keys++}`;
    element.dataset.key = key;
    element.addEventListener('click', () => clicks.push(key), { stopPropagation: true });
    for (let index = 0; depth > 0 && index <= number % 3; index++)
      element.append(text(), create(number + index + 1, depth - 1));
    return element;
  }
  const elements = () => [root, ...root.querySelectorAll('*')];
  const nodes = () => elements().flatMap((element) => [...element.childNodes]);
  const texts = () => nodes().filter(({ data }) => data);
  const put = (node, a, b) => {
    const parent = pick(elements(), a);
    const next = pick([...parent.childNodes, null], b);
    if (node && node !== next && !node.contains(parent)) parent.insertBefore(node, next);
  };
  root.append(create(1), create(2), create(4));
  const changes = {
    add: (a, b, c) => put(create(c, c % 3), a, b),
    addText: (a, b) => put(text(), a, b),
    move: (a, b, c) => put(pick(nodes(), c), a, b),
    remove: (a) => pick(nodes(), a)?.remove(),
    clear: (a) => pick(elements().slice(1), a)?.replaceChildren(),
    reverse: (a) => pick(elements(), a).append(...[...pick(elements(), a).childNodes].reverse()),
    write: (a) => Object.assign(pick(texts(), a) ?? {}, { data: `(${keys++})` }),
    title: (a) => Object.assign(pick(elements(), a), { title: `t${keys++}` }),
  };
  return { root, clicks, changes };
}

const number = fc.nat(999);
const callsOf = (names) =>
  fc.array(fc.tuple(fc.constantFrom(...names.split(' ')), number, number, number), { maxLength: 5, size: 'max' });
const meddlings = callsOf('wrap wrapChildren add moveOut moveInto translate split define');
const changes = callsOf('add addText move remove clear reverse write title');
const rounds = fc.array(fc.tuple(meddlings, changes), { minLength: 4, maxLength: 4 });

test.for([
  ['frames', false],
  ['snapshots', true],
])(
  'beside a meddler, %s give every node its own content, order and listener',
  async ([, bySnapshot], { open }) => {
    let early = [];
    const markup = '<script></script><div id="root" data-key="root"></div><script></script>';
    const live = await open(markup, ({ document }) => {
      const [first, last] = document.querySelectorAll('script');
      first.textContent = `(${installMeddler})()`;
      last.textContent = `for (const [name, ...numbers] of ${JSON.stringify(early)}) meddlings[name](...numbers)`;
      return { scene: makeScene(document) };
    });
    const { page } = live;

    const property = fc.asyncProperty(meddlings, rounds, async (beforeStart, later) => {
      early = beforeStart;
      await page.reload();
      await waitForStatus(page, 'live');
      const { root, clicks, changes } = live.scene;
      const { repairs } = live.app.stats();
      for (const [theirs, own] of later) {
        for (const call of theirs)
          await page.evaluate(([name, ...numbers]) => void window.meddlings[name](...numbers), call);
        for (const [name, ...numbers] of own) changes[name](...numbers);
        // No operation can express a new child of the document, so the whole round goes in a snapshot.
        if (bySnapshot) live.document.append(live.document.createComment(''));
        await live.flush();
        const [shown, moved] = await page.evaluate(() => [window.describe(), [...window.moved]]);
        expect(shown).toEqual(describe(root, moved));

        const clicked = await page.$$eval('[data-key]:not(#root)', (all) =>
          all.slice(-25).map((element) => element.click() ?? element.dataset.key),
        );
        await expect.poll(() => clicks.length).toBe(clicked.length);
        expect(clicks.splice(0)).toEqual(clicked);
      }
      expect(live.app.stats().repairs - repairs).toBe(bySnapshot ? later.length : 0);
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      endOnFailure: true,
      numRuns: Number(process.env.RUNS ?? 25),
    });
  },
  600_000,
);
