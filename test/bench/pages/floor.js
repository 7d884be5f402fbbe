// The floor: a click makes one bare round trip, and then the page changes its own DOM.

import { DomTable, rowAction } from '../shared/dom-table.js';
import { BUTTONS } from '../shared/rows.js';

const body = document.querySelector('tbody');
const table = new DomTable(body);
const socket = new WebSocket(`ws://${location.host}/counter`);
let count = 0;

function afterRoundTrip(action) {
  socket.onmessage = action;
  socket.send('click');
}

for (const [id, action] of Object.entries(BUTTONS)) {
  document.getElementById(id).addEventListener('click', () => afterRoundTrip(() => action(table)));
}
body.addEventListener('click', ({ target }) => afterRoundTrip(() => table[rowAction(target)](target.closest('tr'))));
document.getElementById('add').addEventListener('click', () =>
  afterRoundTrip(() => {
    document.getElementById('count').firstChild.data = ++count;
  }),
);
socket.onopen = () => document.body.classList.add('live');
