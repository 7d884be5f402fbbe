import '@remote-dom/core/polyfill';
import { BatchingRemoteConnection, RemoteRootElement } from '@remote-dom/core/elements';
import { WebSocketServer } from 'ws';
import { DomTable } from '../shared/dom-table.js';
import { tablePage } from '../shared/markup.js';
import { BUTTONS } from '../shared/rows.js';
import { host, perMessageDeflate, sendPage } from './host.js';

customElements.define('remote-root', RemoteRootElement);

// Each of these fills a session's root, and returns its click handler.

function count(parent) {
  const text = parent.appendChild(document.createTextNode('0'));
  let clicks = 0;
  return () => {
    text.data = String(++clicks);
  };
}

function counter(root) {
  root.appendChild(document.createElement('button')).append('Add one');
  return count(root.appendChild(document.createElement('span')));
}

function table(root, rows = 0) {
  const view = new DomTable(root);
  view.add(rows);
  return (action, index) => (index === undefined ? BUTTONS[action](view) : view[action](root.children[index]));
}

function rows(root) {
  const onTable = table(root.appendChild(document.createElement('tbody')), 100);
  const onCounter = counter(root);
  return (action, index) => (action === 'add' ? onCounter() : onTable(action, index));
}

const PAGES = { '/count': count, '/counter': counter, '/table': table, '/rows': rows };
const server = host(sendPage(tablePage('', '<script src="/page.js"></script>')));

new WebSocketServer({ server, perMessageDeflate }).on('connection', (socket, { url }) => {
  const root = document.createElement('remote-root');
  const onClick = PAGES[url](root);
  root.connect(new BatchingRemoteConnection({ mutate: (records) => socket.send(JSON.stringify(records)) }));
  socket.on('message', (data) => onClick(...JSON.parse(data)));
});
