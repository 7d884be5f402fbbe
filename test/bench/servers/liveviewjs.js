import express from 'express';
import { WebSocketServer } from 'ws';
import { STYLE } from '../shared/markup.js';
import { BUTTONS, Model } from '../shared/rows.js';
import { host, perMessageDeflate } from './host.js';

// liveviewjs fetches a MIME table from a CDN as it loads. Only uploads use it, so an empty one stands in. Static
// imports would run before this line, so the two below must stay dynamic.
globalThis.fetch = async () => Response.json({});
const { createLiveView, html, safe } = await import('liveviewjs');
const { NodeExpressLiveViewServer } = await import('@liveviewjs/express');

const counterView = (count) => html`<button id="add" phx-click="add">Add one</button><span id="count">${count}</span>`;
const buttons = Object.keys(BUTTONS).map((name) => html`<button id="${name}" phx-click="${name}">${name}</button>`);

// LiveView delegates every phx-click to one listener, and the id lets it move a row instead of rewriting it.
const rowView = ({ id, label }, selected) =>
  html`<tr id="row-${id}" class="${id === selected ? 'danger' : ''}"><td class="col-md-1">${id}</td><td class="col-md-4"><a phx-click="select" phx-value-id="${id}">${label}</a></td><td class="col-md-1"><a phx-click="remove" phx-value-id="${id}"><span class="icon icon-remove" aria-hidden="true"></span></a></td><td class="col-md-6"></td></tr>`;

const counter = createLiveView({
  mount: (socket) => socket.assign({ count: 0 }),
  handleEvent: (_event, socket) => socket.assign({ count: socket.context.count + 1 }),
  render: ({ count }) => counterView(count),
});

const table = (rows) =>
  createLiveView({
    mount(socket) {
      const model = new Model();
      model.add(rows);
      socket.assign({ count: 0, model });
    },
    handleEvent({ type, id }, socket) {
      const { context } = socket;
      if (type === 'add') return socket.assign({ count: context.count + 1 });
      // The context is a structured clone, which has lost its methods.
      const model = Object.assign(new Model(), context.model);
      if (id) model[type](Number(id));
      else BUTTONS[type](model);
      socket.assign({ model });
    },
    render: ({ count, model }) =>
      html`${buttons}${counterView(count)}<table><tbody>${model.rows.map((row) => rowView(row, model.selected))}</tbody></table>`,
  });

const layout = (_title, token, content) =>
  html`<!doctype html><html><head><meta charset="utf-8"><meta name="csrf-token" content="${token}"><title>Benchmark</title><style>${safe(STYLE)}</style><script defer src="/page.js"></script></head><body>${safe(content)}</body></html>`;

const live = new NodeExpressLiveViewServer({ '/table': table(0), '/rows': table(100), '/counter': counter }, layout);
// A real site keeps its HTTP sessions outside the process, so they are not held against LiveViewJS's heap.
const app = express()
  .use((request, _response, next) => {
    request.session = {};
    next();
  })
  .use(live.httpMiddleware());
await live.wsMiddleware()(new WebSocketServer({ server: host(app), perMessageDeflate }));
