// A counter in each library at /NAME, and the same with a controlled field at /NAME/field.

import '../../../dist/server/globals/index.js';
import { select } from 'd3';
import * as lit from 'lit-html';
import { pino } from 'pino';
import * as preact from 'preact';
import * as hooks from 'preact/hooks';
import * as react from 'react';
import * as vue from 'vue';
import { createApp } from '../../../dist/server/index.js';
import { render } from '../../../dist/server/react/index.js';
import { page } from '../shared/markup.js';
import { host } from './host.js';

function counterWith(h, useState, onEdit) {
  function Field() {
    const [text, setText] = useState('');
    return h('input', { value: text, [onEdit]: ({ target }) => setText(target.value) });
  }
  return ({ hasField }) => {
    const [count, setCount] = useState(0);
    return [
      h('button', { key: 1, id: 'add', onClick: () => setCount(count + 1) }, 'Add one'),
      h('span', { key: 2, id: 'count' }, count),
      hasField && h(Field, { key: 3 }),
    ];
  };
}

const InPreact = counterWith(preact.h, hooks.useState, 'onInput');
const InReact = counterWith(react.createElement, react.useState, 'onChange');
const InVue = {
  props: ['hasField'],
  setup: () => ({ count: vue.ref(0), text: vue.ref('') }),
  template:
    '<button id="add" @click="count++">Add one</button><span id="count">{{ count }}</span><input v-if="hasField" v-model="text">',
};

const MOUNTS = {
  dom(root, hasField) {
    root.innerHTML = `<button id="add">Add one</button><span id="count">0</span>${hasField ? '<input>' : ''}`;
    const [button, shown, field] = root.children;
    const state = { count: 0, text: '' };
    button.addEventListener('click', () => shown.replaceChildren(++state.count));
    field?.addEventListener('input', () => Object.assign(state, { text: field.value }));
  },
  preact(root, hasField, { signal }) {
    preact.render(preact.h(InPreact, { hasField }), root);
    signal.addEventListener('abort', () => preact.render(null, root));
  },
  react: (root, hasField) => render(root, react.createElement(InReact, { hasField })),
  vue(root, hasField, { signal }) {
    const app = vue.createApp(InVue, { hasField });
    app.mount(root);
    signal.addEventListener('abort', () => app.unmount());
  },
  lit(root, hasField, { signal }) {
    const show = (count, text) => {
      const field = hasField
        ? lit.html`<input .value=${text} @input=${({ target }) => show(count, target.value)}>`
        : '';
      const add = () => show(count + 1, text);
      lit.render(
        lit.html`<button id="add" @click=${add}>Add one</button><span id="count">${count}</span>${field}`,
        root,
      );
    };
    show(0, '');
    signal.addEventListener('abort', () => lit.render(lit.nothing, root));
  },
  d3(root, hasField, { signal }) {
    const state = { count: 0, text: '' };
    const button = select(root).append('button').attr('id', 'add').text('Add one');
    const shown = select(root).append('span').attr('id', 'count').text(0);
    button.on('click', () => shown.text(++state.count));
    if (hasField)
      select(root)
        .append('input')
        .on('input', ({ target }) => Object.assign(state, { text: target.value }));
    signal.addEventListener('abort', () => select(root).selectAll('*').interrupt());
  },
};

const app = createApp({ logger: pino({ level: 'error' }) });
const html = page('<main></main>');
for (const [name, mount] of Object.entries(MOUNTS)) {
  for (const path of [`/${name}`, `/${name}/field`]) {
    app.page(path, { html }, (session) =>
      mount(session.document.querySelector('main'), path.endsWith('field'), session),
    );
  }
}
app.attach(host(app.handle, { stats: () => app.stats() }));
