// Bare ws: a counter for each socket, and one that is broadcast.

import { WebSocketServer } from 'ws';
import { tablePage } from '../shared/markup.js';
import { host, sendPage } from './host.js';

const server = host(sendPage(tablePage('', '<script src="/page.js"></script>')));
const viewers = new Set();
let sharedCount = 0;

function broadcast() {
  const bytes = Buffer.from(String(++sharedCount));
  for (const viewer of viewers) viewer.send(bytes);
}

new WebSocketServer({ server }).on('connection', (socket, { url }) => {
  if (url === '/shared') {
    viewers.add(socket.on('message', broadcast).on('close', () => viewers.delete(socket)));
    return;
  }
  let count = 0;
  socket.on('message', () => socket.send(String(++count)));
});
