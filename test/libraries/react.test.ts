// @isolated

import { render } from 'domcast/react';
import { createElement as h, useActionState, useEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { vi } from 'vitest';
import { expect, SLOW_LINK, settled, test, testApp } from '../support/live.ts';

const ROOT = '<div id="root"></div>';

/** Opens a page with `node` in it. `sent()` gives the types of the events that the browser has sent since the last call. */
async function show(open, node, options = {}, markup = ROOT) {
  const live = await open(markup, (session, $) => render($('#root'), node?.call ? node(session) : node), options);
  await live.page.evaluate(() => {
    window.sent = [];
    addEventListener('domcast:send', ({ detail }) => window.sent.push(detail.type), true);
  });
  return Object.assign(live, { sent: () => live.page.evaluate(() => window.sent.splice(0)) });
}

function Field({ tag = 'input', change = (text) => text }) {
  const [text, setText] = useState('');
  return h(tag, { value: text, onChange: ({ target }) => setText(change(target.value)) });
}

test('a key is one message, and what nothing handles is none', async ({ open }) => {
  const moves = [];
  const { page, sent, $ } = await show(open, [
    h('p', { key: 1 }, 'Text'),
    h(Field, { key: 2 }),
    h('h1', { key: 3, onMouseMove: () => moves.push(1) }, 'Tracked'),
    h('img', { key: 4, src: '/missing.png' }),
  ]);
  await page.hover('p');
  await page.click('p');
  await page.click('input');
  await page.keyboard.type('ab');
  await page.keyboard.press('Tab');
  await page.$eval('img', (image) => image.dispatchEvent(new Event('load')));
  expect(await sent()).toEqual(['input', 'input']);
  await expect.poll(() => $('input').defaultValue).toBe('ab');
  await page.hover('h1');
  await expect.poll(() => moves.length).toBeGreaterThan(0);
});

test('a handler is heard from when it is given until it is taken away', async ({ open }) => {
  const heard = [];
  const node = (onKeyDown) => h('input', { onKeyDown });
  const { page, $, flush, sent } = await show(open, node());
  for (const [key, handler] of [['a'], ['b', (event) => heard.push(event.key)], ['c']]) {
    render($('#root'), node(handler));
    await flush();
    await page.press('input', key);
    await settled(page);
  }
  expect([await sent(), heard]).toEqual([['keydown'], ['b']]);
});

test('handlers run once each, in the order that React gives them', async ({ open }) => {
  const heard = [];
  const on = (label, ...names) =>
    Object.fromEntries(names.map((name) => [name, () => void heard.push(`${label} ${name}`)]));
  const outer = 'onClickCapture onClick onChangeCapture onFocus onLoad onMouseEnter onMouseLeave'.split(' ');
  const { page } = await show(
    open,
    h(
      'div',
      on('div', ...outer),
      h('button', on('button', 'onClick', 'onDoubleClick', 'onMouseEnter', 'onMouseLeave', 'onMouseOver'), 'Go'),
      h('a', { onClick: (event) => event.stopPropagation() }, 'Stop'),
      h('input', on('input', 'onKeyPress', 'onBeforeInput', 'onSelect', 'onBlur')),
      h('img'),
    ),
    {},
    `<h1>Outside</h1>${ROOT}`,
  );
  const expectHeard = async (...wanted) => {
    await expect.poll(() => heard).toEqual(wanted);
    heard.length = 0;
  };
  await page.hover('h1');
  await page.hover('button');
  await expectHeard('button onMouseOver', 'div onMouseEnter', 'button onMouseEnter');
  await page.click('button');
  await expectHeard('div onFocus', 'div onClickCapture', 'button onClick', 'div onClick');
  await page.click('a');
  await expectHeard('button onMouseLeave', 'div onClickCapture');
  await page.press('input', 'x');
  await expectHeard('div onFocus', 'input onKeyPress', 'input onBeforeInput', 'div onChangeCapture');
  await page.$eval('input', (input) => input.select());
  await expectHeard('input onSelect');
  await page.$eval('img', (image) => image.dispatchEvent(new Event('load')));
  await page.click('h1');
  await expectHeard('div onLoad', 'div onMouseLeave', 'input onBlur');
});

test('controlled fields follow their state on a slow link, and a refused change is put back', async ({ open }) => {
  function Choices() {
    const [size, setSize] = useState('s');
    const choose = ({ target }) => setSize(target.value);
    return h(
      'form',
      null,
      h('select', { value: size, onChange: choose }, ...['s', 'm', 'l'].map((name) => h('option', null, name))),
      ...['s', 'm', 'l'].map((value) =>
        h('input', { type: 'radio', name: 'size', value, checked: size === value, onChange: choose }),
      ),
      h('input', { type: 'checkbox', checked: false, onChange() {} }),
      h(Field, { tag: 'textarea', change: (text) => text.replace(/\d/g, '') }),
    );
  }
  const { page, expectMirrored } = await show(open, h(Choices), SLOW_LINK);
  await page.selectOption('select', 'm');
  await expect.poll(() => page.isChecked('[value=m]')).toBe(true);
  await page.click('[value=l]');
  await expect.poll(() => page.inputValue('select')).toBe('l');
  await page.click('[type=checkbox]');
  await expect.poll(() => page.isChecked('[type=checkbox]')).toBe(false);
  await page.locator('textarea').pressSequentially('a1b2c3', { delay: 70 });
  await expect.poll(() => page.inputValue('textarea')).toBe('abc');
  await expectMirrored();
});

test('a form that React does not handle submits as ever, inside the root too', async ({ open }) => {
  const form = (id, props) => h('form', { id, key: id, ...props }, h('input', { name: id, defaultValue: '1' }));
  const submit = vi.fn((event) => event.preventDefault());
  const { page, logs } = await show(open, [form('own', { onSubmit: submit }), form('plain')]);
  await page.press('#own input', 'Enter');
  await expect.poll(() => submit).toHaveBeenCalledOnce();
  await page.press('#plain input', 'Enter');
  await page.waitForURL('**/?plain=1');
  expect(logs.filter(({ level }) => level >= 40)).toEqual([]);
});

test("a form's action and a button's get the form's data", async ({ open }) => {
  const drafts = [];
  function Order() {
    const [said, action] = useActionState(async (_, data) => `Ordered ${data.get('dish')}`, '');
    return h('form', { action }, h('input', { name: 'dish' }), h('output', null, said));
  }
  const formAction = (data) => void drafts.push(data.get('note'));
  const draft = h(
    'form',
    { key: 2 },
    h('input', { name: 'note', defaultValue: 'later' }),
    h('button', { formAction }, 'Keep'),
  );
  const { page } = await show(open, [h(Order, { key: 1 }), draft]);
  await page.fill('[name=dish]', 'soup');
  await page.keyboard.press('Enter');
  await page.getByText('Ordered soup').waitFor();
  await expect.poll(() => page.inputValue('[name=dish]')).toBe('');
  await page.click('button');
  await expect.poll(() => drafts).toEqual(['later']);
});

test("a portal to the page's own body bubbles through React's tree, and adds nothing to the body", async ({ open }) => {
  const click = vi.fn();
  const node = ({ document }) => h('div', { onClick: click }, createPortal(h('button', null, 'Far'), document.body));
  const { page, sent } = await show(open, node, {}, `<h1>Title</h1>${ROOT}`);
  await page.click('h1');
  await page.click('body > button');
  await expect.poll(() => click).toHaveBeenCalledOnce();
  expect(await sent()).toEqual(['click']);
});

test('options in markup hold for its handlers', async ({ open }) => {
  const click = vi.fn((event) => event.preventDefault());
  const { page, logs, url } = await show(
    open,
    h('a', { href: '/away', 'data-domcast-prevent': 'click', onClick: click }, 'Go'),
  );
  await page.click('a');
  await expect.poll(() => click).toHaveBeenCalledOnce();
  expect([page.url(), logs.filter(({ level }) => level >= 40)]).toEqual([url.href, []]);
});

test('a debounced controlled field keeps its text through the renders that come before its event', async ({ open }) => {
  const node = () => h('p', { 'data-domcast-debounce': '600000 input' }, h(Field), h('button', { onClick() {} }, 'Go'));
  const { page, $, flush } = await show(open, node(), SLOW_LINK);
  await page.locator('input').pressSequentially('abc');
  await expect.poll(() => $('input').value).toBe('abc');
  render($('#root'), node());
  await flush();
  expect(await page.inputValue('input')).toBe('abc');
  await page.click('button');
  await expect.poll(() => $('input').defaultValue).toBe('abc');
  expect(await page.inputValue('input')).toBe('abc');
});

test("a handler's error, its rejection and a later render's error go to the page's log", async ({ open }) => {
  const fail = (message) => {
    throw new Error(message);
  };
  const gate = new AbortController();
  const late = () => new Promise((resolve) => gate.signal.addEventListener('abort', resolve)).then(() => fail('late'));
  function Brittle() {
    const [isBroken, setBroken] = useState(false);
    return isBroken ? fail('render') : h('i', { onClick: () => setBroken(true) }, 'Break');
  }
  const node = h(
    'p',
    null,
    h('b', { onClick: () => fail('now') }, 'Now'),
    h('u', { onClick: late }, 'Late'),
    h(Brittle),
  );
  const { page, logs } = await show(open, node);
  await page.click('b');
  await page.click('u');
  await page.waitForSelector('u[data-domcast-pending]');
  await expect.poll(() => logs.some(({ err }) => err)).toBe(true);
  await page.waitForSelector('b:not([data-domcast-pending])');
  gate.abort();
  await settled(page);
  await page.click('i');
  await expect.poll(() => logs.flatMap(({ err }) => err?.message ?? [])).toEqual(['now', 'late', 'render']);
});

test('an error in the first render fails the mount', async () => {
  const { app, logs } = testApp();
  const Broken = () => {
    throw new Error('No such order');
  };
  app.page('/', { html: ROOT }, ({ document }) => render(document.getElementById('root'), h(Broken)));
  expect((await fetch(await app.listen())).status).toBe(500);
  expect(logs.flatMap(({ err }) => err?.message ?? [])).toEqual(['No such order']);
});

test('a tree is unmounted by its signal or with its page, and an ended one is not mounted', async ({ open }) => {
  const mounted = new Set();
  function Part({ name }) {
    useEffect(() => {
      mounted.add(name);
      return () => void mounted.delete(name);
    }, [name]);
    return name;
  }
  const controller = new AbortController();
  const { page, $, session } = await open('<p></p><div></div>', (_, find) => {
    render(find('p'), h(Part, { name: 'signal' }), { signal: controller.signal });
    render(find('div'), h(Part, { name: 'page' }));
  });
  expect([...mounted]).toEqual(['signal', 'page']);
  controller.abort();
  render($('p'), h(Part, { name: 'late' }), { signal: controller.signal });
  expect([...mounted]).toEqual(['page']);
  render($('p'), h(Part, { name: 'again' }));
  await page.getByText('again').waitFor();
  session.close();
  expect([...mounted]).toEqual([]);
});

test('wrong arguments are named', () => {
  const element = document.createElement('div');
  expect(() => render(h('p'), element)).toThrow(/takes an element of the page first/);
  expect(() => render(element, 'text', { signal: new AbortController() })).toThrow(/Give an AbortSignal/);
});
