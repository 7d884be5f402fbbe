// @isolated

import 'domcast/globals';
import { signal as preactSignal } from '@preact/signals';
import { ElementTable } from 'domcast';
import { DataTable } from 'domcast/components';
import { render } from 'domcast/react';
import { visit as visitInProcess } from 'domcast/testing';
import { html } from 'lit-html';
import { ref as litRef } from 'lit-html/directives/ref.js';
import { repeat } from 'lit-html/directives/repeat.js';
import * as preact from 'preact';
import * as preactHooks from 'preact/hooks';
import * as react from 'react';
import { describe, vi } from 'vitest';
import * as vue from 'vue';
import { connect } from '../support/client.ts';
import { expect, SLOW_LINK, test, testApp } from '../support/live.ts';
import { loadRecipes } from './recipes.ts';

const { mountPreact, mountVue, mountLit, mountD3 } = await loadRecipes();

// One component in each library. It shows its owner's name, a counter, a field that it keeps in capitals, a keyed field
// for each of a store's items, and an element that `fill` gets, whose result is called at the end.

function withHooks(h, { useState, useEffect, useRef }, useItems) {
  return ({ name, store, fill }) => {
    const [text, setText] = useState('');
    const [count, setCount] = useState(0);
    const slot = useRef();
    useEffect(() => fill?.(slot.current), [fill]);
    const onInput = ({ target }) => setText(target.value.toUpperCase());
    return h(
      'section',
      null,
      h('h2', null, name),
      h('button', { onClick: () => setCount(count + 1) }, count),
      h('input', { name: 'text', value: text, [h === preact.h ? 'onInput' : 'onChange']: onInput }),
      h(
        'ul',
        null,
        useItems(store).map((id) => h('li', { key: id }, h('input', { id }), `${name} ${id}`)),
      ),
      h('div', { ref: slot }),
    );
  };
}

function plainStore(value) {
  const listeners = new Set();
  return {
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    get value() {
      return value;
    },
    set value(next) {
      value = next;
      for (const listener of listeners) listener();
    },
  };
}

const InPreact = withHooks(preact.h, preactHooks, (store) => store.value);
const InReact = withHooks(react.createElement, react, (store) =>
  react.useSyncExternalStore(store.subscribe, () => store.value),
);

const inVue = ({ name, store, fill }) => ({
  setup() {
    const [typed, slot] = [vue.ref(''), vue.ref()];
    let end;
    vue.onMounted(() => (end = fill?.(slot.value)));
    vue.onUnmounted(() => end?.());
    const text = vue.computed({ get: () => typed.value, set: (value) => (typed.value = value.toUpperCase()) });
    return { name, store, text, slot, count: vue.ref(0) };
  },
  template: `<section><h2>{{ name }}</h2><button @click="count++">{{ count }}</button><input name="text" v-model="text">
    <ul><li v-for="id in store" :key="id"><input :id="id">{{ name }} {{ id }}</li></ul><div ref="slot"></div></section>`,
});

function inLit(root, { name, store, fill }, signal) {
  const state = { text: '', count: 0 };
  const set = (changes) => Object.assign(state, changes) && update();
  let end;
  // The element is still in lit's own fragment when its ref is called.
  const slot = (element) => (element ? queueMicrotask(() => (end = fill?.(element))) : end?.());
  const item = (id) => html`<li><input id=${id}>${name} ${id}</li>`;
  const template =
    () => html`<section><h2>${name}</h2><button @click=${() => set({ count: state.count + 1 })}>${state.count}</button>
    <input name="text" .value=${state.text} @input=${({ target }) => set({ text: target.value.toUpperCase() })}>
    <ul>${repeat(store.value, (id) => id, item)}</ul><div ${litRef(slot)}></div></section>`;
  const update = mountLit(root, template, signal);
  signal.addEventListener('abort', store.subscribe(update));
}

const LIBRARIES = {
  Preact: [preactSignal, (root, props, signal) => mountPreact(root, preact.h(InPreact, props), signal)],
  React: [plainStore, (root, props, signal) => render(root, react.createElement(InReact, props), { signal })],
  Vue: [vue.ref, (root, props, signal) => mountVue(root, inVue(props), signal)],
  'lit-html': [plainStore, inLit],
};

const MAIN = '<title>Page</title><main></main>';
const texts = (page, selector) => () => page.locator(selector).allTextContents();
const complaints = (logs) => logs.filter(({ level }) => level >= 40);

describe.for(Object.keys(LIBRARIES))('%s', (library) => {
  const [makeStore, mount] = LIBRARIES[library];
  const props = (more) => ({ name: 'Ada', store: makeStore([]), ...more });

  test('on a slow link, a controlled field loses no key, and keyed moves keep the focus, the caret and the scroll', async ({
    open,
  }) => {
    const store = makeStore(['a', 'b', 'c']);
    const { page, logs, expectMirrored, document } = await open(
      `<div style="height: 2000px"></div>${MAIN}`,
      ({ signal }, $) => mount($('main'), props({ store }), signal),
      SLOW_LINK,
    );
    await page.locator('[name=text]').pressSequentially('the quick brown fox', { delay: 40 });
    await expect.poll(() => page.inputValue('[name=text]')).toBe('THE QUICK BROWN FOX');

    // The click tells the server where the focus is, and the user then goes on with no word to it.
    await page.fill('#a', 'draft');
    await page.$eval('button', (button) => button.click());
    await expect.poll(() => document.activeElement.id).toBe('a');
    await page.keyboard.press('ArrowLeft');
    const place = () =>
      page.evaluate(() => [document.activeElement.id, document.activeElement.selectionStart, scrollY > 0]);
    for (const order of ['bca', 'abc', 'cba']) {
      store.value = [...order];
      await expect.poll(texts(page, 'li')).toEqual([...order].map((id) => `Ada ${id}`));
      await expectMirrored();
      expect(await place()).toEqual(['a', 4, true]);
    }
    expect([await page.inputValue('#a'), complaints(logs)]).toEqual(['draft', []]);
  });

  test('two sessions follow one store, nothing crosses between them, and one that has ended is let go', async ({
    open,
    visit,
  }) => {
    const store = makeStore(['a']);
    const names = ['Ada', 'Bo'];
    const ended = vi.fn();
    const { page, url, sessions } = await open(MAIN, ({ signal }, $) =>
      mount($('main'), { name: names.shift(), store, fill: () => ended }, signal),
    );
    const other = await visit(url);
    await page.fill('[name=text]', 'secret');
    store.value = ['b', 'a'];
    await expect.poll(texts(page, 'li')).toEqual(['Ada b', 'Ada a']);
    await expect.poll(texts(other, 'li')).toEqual(['Bo b', 'Bo a']);
    await expect.poll(() => page.inputValue('[name=text]')).toBe('SECRET');
    expect(await other.inputValue('[name=text]')).toBe('');
    expect(await other.content()).not.toMatch(/Ada|secret/i);
    expect(document.documentElement.textContent).toBe('');

    sessions[0].close();
    store.value = ['c'];
    await expect.poll(texts(other, 'li')).toEqual(['Bo c']);
    expect(ended).toHaveBeenCalledOnce();
    expect(sessions[0].document.body.textContent).toBe('');
  });

  test('in the rows of an ElementTable, each keeps its state through a move, and holds a DataTable', async ({
    open,
  }) => {
    const tables = [];
    const fill = (slot) => {
      const table = new DataTable(slot, {
        label: 'Years',
        model: [{ year: 2 }, { year: 1 }],
        columns: [{ field: 'year', title: 'Year' }],
        sortable: true,
      });
      tables.push(table);
      return () => table.dispose();
    };
    const ends = [new AbortController(), new AbortController()];
    const { page, rows, logs } = await open(
      '<table id="rows"><tr><td>${name}</td><td class="part"></td></tr></table>',
      (_, $) => {
        const rows = new ElementTable($('tbody'));
        for (const [index, name] of ['Ada', 'Bo'].entries()) {
          mount(
            rows.addRow({ name }).querySelector('.part'),
            props({ name, fill: index ? undefined : fill }),
            ends[index].signal,
          );
        }
        return { rows };
      },
    );
    const counters = 'section > button';
    await page.locator(counters).first().click();
    rows.moveRow(0, 0, 1);
    await expect.poll(texts(page, 'h2')).toEqual(['Bo', 'Ada']);
    await page.getByText('Year', { exact: true }).click();
    await page.locator(counters).last().click();
    await expect.poll(texts(page, counters)).toEqual(['0', '2']);
    await expect.poll(texts(page, '[role=gridcell]')).toEqual(['1', '2']);

    ends[0].abort();
    rows.removeRowAt(1);
    await expect.poll(texts(page, 'h2')).toEqual(['Bo']);
    // An effect's clean-up may run a moment after its component has gone.
    await expect.poll(() => tables.map(({ signal }) => signal.aborted)).toEqual([true]);
    expect(complaints(logs)).toEqual([]);
  });

  test("on a shared page, its state is everyone's and an uncontrolled field is each visitor's own", async ({
    open,
    visit,
  }) => {
    const store = makeStore(['a', 'b']);
    const { page, url, logs } = await open(MAIN, ({ signal }, $) => mount($('main'), props({ store }), signal), {
      shared: true,
      ...SLOW_LINK,
    });
    const other = await visit(url);
    await page.fill('#a', 'mine');
    await page.click('button');
    await other.click('button');
    store.value = ['b', 'a'];
    const both = (read) => () => Promise.all([page, other].map(read));
    await expect.poll(both((each) => each.textContent('button'))).toEqual(['2', '2']);
    await page.locator('[name=text]').pressSequentially('hi 42', { delay: 40 });
    await expect.poll(both((each) => each.inputValue('[name=text]'))).toEqual(['HI 42', 'HI 42']);
    await other.locator('[name=text]').press('End');
    await other.keyboard.type('0');
    await expect.poll(both((each) => each.inputValue('[name=text]'))).toEqual(['HI 420', 'HI 420']);
    expect([await both((each) => each.inputValue('#a'))(), complaints(logs)]).toEqual([['mine', ''], []]);
  });

  test('in a view, it is in the first HTML, comes with a navigation, and ends when the view is left', async ({
    visit,
  }) => {
    const { app, logs } = testApp();
    const ended = vi.fn();
    app
      .layout({ html: '<!doctype html><a href="/Ada">1</a> <a href="/Bo">2</a><main data-domcast-outlet></main>' })
      .view('/:name', { html: '<title>Person</title>' }, ({ root, params: { name }, signal }) =>
        mount(root, props({ name, fill: () => () => ended(name) }), signal),
      );
    const url = new URL('/Ada', await app.listen());
    const page = await visit(url);
    await page.click('button');
    await expect.poll(texts(page, 'button')).toEqual(['1']);
    await page.click('[href="/Bo"]');
    await expect.poll(texts(page, 'h2, button')).toEqual(['Bo', '0']);
    await page.click('button');
    await expect.poll(texts(page, 'button')).toEqual(['1']);
    expect([ended.mock.calls, complaints(logs)]).toEqual([[['Ada']], []]);
    expect(await (await fetch(url)).text()).toMatch(/<h2>(<!--.*?-->)?Ada</);
  });

  test('domcast/testing can go to its view and work it', async () => {
    const { app } = testApp();
    const enter = vi.fn();
    app
      .layout({ html: '<!doctype html><a href="/part">Part</a><main data-domcast-outlet></main>' }, enter)
      .view('/', { html: 'Start' })
      .view('/part', { html: '<title>Part</title>' }, ({ root, signal }) => mount(root, props(), signal));
    const page = await visitInProcess(app, '/');
    await page.click('a');
    expect(enter).toHaveBeenCalledOnce();
    await page.click('button');
    await page.type('[name=text]', 'hi');
    const [button, field] = page.document.querySelectorAll('button, input');
    expect([button.textContent, field.value]).toEqual(['1', 'HI']);
  });

  test('clicks that arrive in one packet each see the render before them', async () => {
    const { app } = testApp();
    let main;
    app.page('/', { html: MAIN }, ({ document, signal }) => {
      main = document.querySelector('main');
      mount(main, props(), signal);
    });
    const client = await connect(await app.listen());
    client.socket._socket.cork();
    client.fire('button', 'click').fire('button', 'click').fire('button', 'click');
    client.socket._socket.uncork();
    await client.settled();
    expect(main.querySelector('button').textContent).toBe('3');
  });
});

test.for([
  ['Preact', (root, view, signal) => mountPreact(root, preact.h(view), signal), preactSignal],
  ['Vue', mountVue, vue.ref],
])("with its recipe, an error in a later render of %s goes to the page's log", async ([, mount, makeStore]) => {
  const { app, logs } = testApp();
  const order = makeStore({ name: 'Soup' });
  app.page('/', { html: MAIN }, ({ document, signal }) =>
    mount(document.querySelector('main'), () => order.value.name, signal),
  );
  await connect(await app.listen());
  order.value = null;
  await expect.poll(() => complaints(logs).map(({ err }) => err.type)).toEqual(['TypeError']);
});

test("D3's recipe ends the transitions with their signal", async () => {
  const controller = new AbortController();
  const root = mountD3(document.createElement('div'), controller.signal);
  const moving = [root, root.append('p')].map((part) => part.transition().duration(1e6).style('opacity', 0));
  const ends = Promise.allSettled(moving.map((transition) => transition.end()));
  controller.abort();
  expect((await ends).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
});
