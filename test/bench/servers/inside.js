// Visitors inside the server's own process, for a crowd that the limit on open files has no sockets for. Each is a pair
// of streams that the HTTP server and ws take for sockets. It loads its page, says hello, and answers heartbeats.

import { randomBytes, randomUUID } from 'node:crypto';
import { Duplex } from 'node:stream';
import { pack } from 'msgpackr';
import { ACK } from '../../../dist/protocol/messages.js';
import { VERSION } from '../../../dist/protocol/version.js';

const PING = Buffer.of(0x82, 1, 0x90);

/** A binary WebSocket message, with a mask that changes nothing. */
function message(items) {
  const body = pack(items);
  const length = body.length < 126 ? [0x80 | body.length] : [0x80 | 126, body.length >> 8, body.length & 255];
  return Buffer.concat([Buffer.of(0x82, ...length, 0, 0, 0, 0), body]);
}

class Link extends Duplex {
  /** Hears what the server writes. Once it is unset, the visitor is live. */
  hear;

  _read() {}

  _write(bytes, _encoding, done) {
    if (this.hear) this.hear(bytes);
    else if (bytes.equals(PING)) setImmediate(() => this.push(message([ACK, 1])));
    done();
  }

  /** Sends bytes, and resolves to the first match in what comes back. */
  ask(bytes, pattern) {
    return new Promise((resolve) => {
      this.hear = (answer) => {
        const match = pattern.exec(answer.toString('latin1'));
        if (!match) return;
        this.hear = undefined;
        resolve(match);
      };
      this.push(bytes);
    });
  }
}

async function visit(server, path) {
  const [page, socket] = [new Link(), new Link()];
  const request = (target, ...lines) => [`GET ${target} HTTP/1.1`, 'host: inside', ...lines, '', ''].join('\r\n');
  server.emit('connection', page);
  const [, token] = await page.ask(request(path), /-boot='\[\["([^"]+)/);
  page.destroy();
  server.emit('connection', socket);
  const key = `sec-websocket-key: ${randomBytes(16).toString('base64')}`;
  const upgrade = ['origin: http://inside', 'connection: upgrade', 'upgrade: websocket', 'sec-websocket-version: 13'];
  await socket.ask(request('/_domcast/socket', ...upgrade, key), /^HTTP\/1.1 101/);
  await socket.ask(message([VERSION, randomUUID(), token, `http://inside${path}`, 1, 0, false, '']), /\x90$/);
  socket.push(message([ACK, 1]));
}

export async function addInside(server, path, count) {
  for (let added = 0; added < count; added += 100) {
    await Promise.all(Array.from({ length: Math.min(100, count - added) }, () => visit(server, path)));
    await new Promise(setImmediate);
  }
}
