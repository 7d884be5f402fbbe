// remote-dom brings no transport, and its listeners do not delegate, so the host page forwards clicks itself.

import { DOMRemoteReceiver } from '@remote-dom/core/receivers';
import { rowAction } from '../shared/dom-table.js';

function host(path, root) {
  const receiver = new DOMRemoteReceiver({ root });
  const socket = new WebSocket(`ws://${location.host}${path}`);
  socket.onmessage = ({ data }) => receiver.connection.mutate(JSON.parse(data));
  return new Promise((resolve) => {
    socket.onopen = () => resolve((...message) => socket.send(JSON.stringify(message)));
  });
}

const count = document.getElementById('count');
count.textContent = '';
Promise.all([host('/table', document.querySelector('tbody')), host('/count', count)]).then(([toTable, toCounter]) => {
  document.addEventListener('click', ({ target }) => {
    const row = target.closest('tr');
    if (row) toTable(rowAction(target), row.sectionRowIndex);
    else (target.id === 'add' ? toCounter : toTable)(target.id);
  });
  document.body.classList.add('live');
});
