import { expect, test } from 'vitest';
import { idOf } from '../../server/dom/index.ts';
import { launchChromium } from '../support/chromium.ts';
import { page, tapped } from './support.ts';

const BODY = '<ul><li class="a">one</li><li>two</li></ul><p>end</p>';

async function observeChanges({ document, MutationObserver } = window) {
  const [list, first, second, last] = document.querySelectorAll('ul, li, p');
  const names = (nodes) => Array.from(nodes, (node) => node?.nodeName ?? null);
  const describe = (record) => [
    record.type,
    record.attributeName,
    record.oldValue,
    ...[[record.target, record.previousSibling, record.nextSibling], record.addedNodes, record.removedNodes].map(names),
  ];
  const records = await new Promise((resolve) => {
    const everything = { subtree: true, childList: true, attributeOldValue: true, characterDataOldValue: true };
    new MutationObserver(resolve).observe(document.body, everything);
    first.classList.add('b');
    first.title = 'x';
    first.title = 'x';
    first.firstChild.data = 'uno';
    list.append(first);
    second.innerHTML = '<b></b>c';
    list.append('x', document.createElement('i'));
    list.replaceChild(document.createElement('u'), second);
    last.remove();
    last.dataset.gone = 'yes';
    list.textContent = 'all';
    first.removeAttribute('title');
  });
  return records.map(describe);
}

test('a MutationObserver gets the records that it gets in Chromium', async ({ onTestFinished }) => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.setContent(BODY);
  expect(await observeChanges(page(BODY).defaultView)).toEqual(await tab.evaluate(observeChanges));
});

test('an observer gets only what it asked for, and nothing once disconnected', () => {
  const { body, defaultView } = page(BODY);
  const observer = new defaultView.MutationObserver(() => {});
  expect(() => observer.observe(body, { subtree: true })).toThrow(TypeError);
  observer.observe(body, { attributeFilter: ['title'] });
  body.id = body.title = body.firstChild.title = 'x';
  expect(observer.takeRecords().map((record) => [record.attributeName, record.oldValue])).toEqual([['title', null]]);
  observer.disconnect();
  body.title = 'y';
  expect(observer.takeRecords()).toEqual([]);
});

test('the tap hears of every way to change a tree', () => {
  const document = page(`${BODY}<template></template>`);
  const [first, last, template] = document.querySelectorAll('li.a, p, template');
  const { calls } = tapped(document);
  first.classList.add('b');
  first.style.color = 'red';
  first.dataset.key = '1';
  first.attributes[0].value = 'c';
  first.firstChild.appendData('!');
  last.append(first);
  template.innerHTML = '<b></b><i></i>';
  document.title = 'new';
  expect(calls.map(([method, node, other]) => `${method} ${node.nodeName} ${other?.localName ?? ''}`.trim())).toEqual([
    ...['class', 'style', 'data-key', 'class'].map((name) => `attribute LI ${name}`),
    ...['text #text', 'removing LI', 'inserted LI p', 'inserted B template', 'inserted I template'],
    ...['removing #text', 'inserted #text title'],
  ]);
});

test('a node that moves to another document leaves its ids behind', () => {
  const [document, other] = [page(BODY), page()];
  const { calls } = tapped(document);
  const moved = other.body.appendChild(document.querySelector('p'));
  expect(calls.map(([method]) => method)).toEqual(['removing', 'unbuilt', 'unbuilt']);
  expect([idOf(moved), idOf(moved.firstChild), moved.firstChild.ownerDocument === other]).toEqual([0, 0, true]);
});
