// Visitors with no browser, for the parts that need thousands. Each can click a page's counter, and hears its new value.

import { once } from 'node:events';
import { WebSocket } from 'ws';
import { encode } from '../../../browser/codec.ts';
import { EVENT } from '../../../protocol/messages.ts';
import { SEPARATOR } from '../../../protocol/operations.ts';
import { connect } from '../../support/client.ts';

/** What a desktop Chrome sends for a page, with a site's usual cookies. */
export const HEADERS = {
  accept:
    'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
  'accept-encoding': 'gzip, deflate, br, zstd',
  'accept-language': 'en-GB,en-US;q=0.9,en;q=0.8',
  cookie: 'sid=7f3c1a9e5b2d48c6a0e1f4b7d9c3e5a1; theme=dark',
  'sec-ch-ua': '"Chromium";v="140", "Not=A?Brand";v="24", "Google Chrome";v="140"',
  'sec-ch-ua-mobile': '?0',
  'sec-ch-ua-platform': '"Windows"',
  'sec-fetch-dest': 'document',
  'sec-fetch-mode': 'navigate',
  'sec-fetch-site': 'none',
  'sec-fetch-user': '?1',
  'upgrade-insecure-requests': '1',
  'user-agent':
    'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
};

/** A mouse click's fields, in the order that domcast asks for them: modifiers, places, buttons and pointer. */
const CLICK = [false, false, false, false, 412, 236, 412, 236, 412, 357, 31, 12, 0, 0, 1, 1, 'mouse'];

/** The bytes that domcast's script sends for a click. */
export const clickMessage = (applied, id) => encode([EVENT, applied, [], [id, 'click', true, 0, id, [], CLICK]]);

class Visitor {
  #waiting;

  constructor(socket, click) {
    this.click = click;
    socket.on('close', (code) => this.#waiting?.reject(new Error(`A visitor's socket closed with ${code}.`)));
  }

  /** Resolves once the next update has come, and rejects unless it shows `count`. */
  expect(count) {
    return new Promise((resolve, reject) => {
      this.#waiting = { count, resolve, reject };
    });
  }

  /** `texts` are the strings that an update holds. */
  hear(texts) {
    if (!this.#waiting) return;
    const { count, resolve, reject } = this.#waiting;
    this.#waiting = undefined;
    if (texts.includes(String(count))) resolve();
    else reject(new Error(`The counter should show ${count}, but the update was ${JSON.stringify(texts)}.`));
  }

  /** Clicks, and checks the answer. */
  countTo(count) {
    this.click();
    return this.expect(count);
  }
}

const openSocket = (url) => new WebSocket(url.replace('http', 'ws'), { headers: HEADERS, perMessageDeflate: false });
const stringsIn = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(stringsIn) : [value]);

/** Finding an id parses the page, and all sessions of a page number it alike. */
const ids = new Map();

export function idIn(client, selector) {
  const key = `${client.url} ${selector}`;
  if (!ids.has(key)) ids.set(key, client.idOf(selector));
  return ids.get(key);
}

export const VISITORS = {
  async domcast(url) {
    const client = await connect(url, { headers: HEADERS, cookie: 'theme=dark', keep: false });
    const [[, fields]] = client.boot[1];
    if (fields.length !== CLICK.length) throw new Error(`A click now has the fields ${fields}. Update CLICK.`);
    const button = idIn(client, '#add');
    const visitor = new Visitor(client, () => client.socket.send(clickMessage(client.applied, button)));
    client.on('frame', (frame) => visitor.hear(frame.flatMap((item) => item?.split?.(SEPARATOR) ?? [])));
    return Object.assign(visitor, { client });
  },

  async floor(url) {
    const socket = openSocket(url);
    let applied = 1;
    const visitor = new Visitor(socket, () => socket.send(clickMessage(applied++, 9)));
    await once(socket, 'open');
    socket.on('message', (data) => visitor.hear([String(data)]));
    return visitor;
  },

  async 'remote-dom'(url) {
    const socket = openSocket(url);
    const visitor = new Visitor(socket, () => socket.send('["add"]'));
    await once(socket, 'message');
    socket.on('message', (data) => visitor.hear(JSON.parse(data).map((record) => record[2])));
    return visitor;
  },

  async liveviewjs(url) {
    const html = await (await fetch(url, { headers: HEADERS })).text();
    const [token, session, id] = [/csrf-token" content="(.*?)"/, /phx-session="(.*?)"/, /id="(phx-.*?)"/].map(
      (pattern) => html.match(pattern)[1],
    );
    const socket = openSocket(new URL('/live/websocket?vsn=2.0.0', url).href);
    let sent = 0;
    const send = (event, payload) => socket.send(JSON.stringify(['1', String(++sent), `lv:${id}`, event, payload]));
    const visitor = new Visitor(socket, () => send('event', { type: 'click', event: 'add', value: { value: '' } }));
    await once(socket, 'open');
    send('phx_join', { url, params: { _csrf_token: token, _mounts: 0 }, session, static: '' });
    await once(socket, 'message');
    socket.on('message', (data) => visitor.hear(stringsIn(JSON.parse(data)[4].response)));
    return visitor;
  },
};

/** Calls `open` `count` times, a few at once, and resolves to the results. */
export async function gather(count, open) {
  const results = [];
  let started = 0;
  const lane = async () => {
    while (started++ < count) results.push(await open());
  };
  await Promise.all(Array.from({ length: 16 }, lane));
  return results;
}
