// A visitor that speaks the protocol with no browser. It keeps no live tree: it counts frames, answers pings, and
// sends its messages until they are handled. It needs no test runner, so the soak and the benchmark can use it.

import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { request } from 'node:http';
import { inflateSync } from 'node:zlib';
import { parseDocument } from 'domcast';
import { Packr } from 'msgpackr';
import { WebSocket } from 'ws';
import { LEFT } from '../../protocol/close-codes.ts';
import { ACK, EVENT, VALUES } from '../../protocol/messages.ts';
import { isElementSpec } from '../../protocol/nodes.ts';
import * as Op from '../../protocol/operations.ts';
import { BOOT_ATTRIBUTE } from '../../protocol/start.ts';
import { VERSION } from '../../protocol/version.ts';

const packr = new Packr({ useRecords: false });
export const encode = (message) => Buffer.from(packr.pack(message));

const NAMES = Object.fromEntries(Object.entries(Op).map(([name, code]) => [code, name]));
const OPERANDS = { FAREWELL: 0, AFTER: 1, INTO: 1, MOVE: 1, NUMBER: 1, MORE: 1, CALL: 3, CREATE: 4 };

const isDeflated = (item) => item instanceof Uint8Array;
const inflated = (frame) =>
  frame.some(isDeflated)
    ? frame.flatMap((item) => (isDeflated(item) ? packr.unpack(inflateSync(item)) : [item]))
    : frame;

/** A frame's operations, each as its name and its operands: `['TEXT', [7], 'hello']`. */
export function operationsOf(frame) {
  const operations = [];
  for (let at = 1; at < frame.length; ) {
    const name = NAMES[frame[at++]];
    const end = at + (OPERANDS[name] ?? 2);
    operations.push([name, ...frame.slice(at, end)]);
    at = end;
  }
  return operations;
}

/** A request with nothing added, tidied or decoded, as `fetch` would. The options are those of `http.request`. */
export async function ask(url, options = {}) {
  const outgoing = request(url, options).end();
  try {
    const [response] = await once(outgoing, 'response');
    const bytes = Buffer.concat(await response.toArray());
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
  } catch (error) {
    // The server closed an idle connection just as it was used again. A browser asks once more, too.
    if (outgoing.reusedSocket && error.code === 'ECONNRESET') return ask(url, options);
    throw error;
  }
}

/** Requests a page, and opens no socket. See `Client` for the options. */
export async function load(url, options = {}) {
  const { status, text: html } = await ask(url, { headers: options.headers });
  const boot = html.match(new RegExp(`${BOOT_ATTRIBUTE}='([^']*)'`))?.[1];
  if (!boot) throw new Error(`${url} answered ${status} with no live page.`);
  return new Client(new URL(url), html, JSON.parse(boot), options);
}

/** Requests a page, and resolves once it is live. */
export const connect = async (url, options) => (await load(url, options)).connect();

/** Emits `frame` (the frame, its size in bytes), `ping` and `close` (the code). */
export class Client extends EventEmitter {
  key = randomUUID();
  applied = 1;
  handled = 0;
  /** The messages that the server has not handled yet, and how many a second mount has made undeliverable. */
  queue = [];
  undelivered = 0;
  /** Every frame since the last `take()`, unless `keep` is false. */
  frames = [];
  bytes = 0;
  snapshots = 0;
  live = false;
  /** Set it to false to leave pings unanswered. */
  answers = true;
  #tree;
  /** The messages that the session may have handled, and for each event on a selector the way to make it again. */
  #inDoubt = new WeakSet();
  #hadFarewell = false;
  #repeats = new WeakMap();

  /** `headers` go with every request, and `cookie` is what `document.cookie` would be. */
  constructor(url, html, boot, { headers = {}, cookie = '', keep = true } = {}) {
    super();
    Object.assign(this, { url, html, boot, headers, cookie, keep, token: boot[0][0] });
    this.socketPath = html.match(/src="([^"]*\/_domcast\/)client\.js/)[1].concat('socket');
  }

  /** The whole tree as it last came, in the page or in a snapshot. Later frames do not change it. */
  get document() {
    this.#tree ??= this.snapshot ? treeOfSnapshot(this.snapshot) : number(parseDocument(this.html), this.boot[3]);
    return this.#tree.document;
  }

  /** The id of the element that a selector finds in `document`. An id is passed through. */
  idOf(target) {
    if (typeof target === 'number') return target;
    const element = this.document.querySelector(target);
    if (!element) throw new Error(`The page has no ${target}.`);
    return this.#tree.ids.get(element);
  }

  hello(needsRepair = false) {
    return [VERSION, this.key, this.token, this.url.href, this.applied, this.handled, needsRepair, this.cookie];
  }

  /** Opens a socket, to `origin` if that is another node, and says nothing. An older socket is left open and unread. */
  open(origin = this.url) {
    const address = new URL(this.socketPath, origin);
    const socket = new WebSocket(address.href.replace('http', 'ws'), {
      headers: { origin: address.origin, ...this.headers },
      perMessageDeflate: false,
    });
    this.socket = socket;
    this.live = false;
    /** Resolves to this socket's close code. */
    this.closed = new Promise((resolve) => socket.on('close', resolve));
    socket.on('message', (bytes) => socket === this.socket && this.#receive(bytes));
    socket.on('close', (code) => {
      if (socket !== this.socket) return;
      this.live = false;
      this.emit('close', code);
    });
    return new Promise((resolve, reject) => socket.once('open', () => resolve(socket)).on('error', reject));
  }

  /** Connects or resumes. Rejects, with the close code as the error's `code`, if the socket closes first. */
  async connect({ origin, needsRepair } = {}) {
    (await this.open(origin)).send(encode(this.hello(needsRepair)));
    await this.until(() => this.live);
    return this;
  }

  #receive(bytes) {
    const frame = inflated(packr.unpack(bytes));
    if (frame.length === 0) return this.#onPing();
    this.applied++;
    this.bytes += bytes.length;
    this.handled += frame[0];
    this.queue.splice(0, frame[0]);
    if (frame.length === 2 && frame[1] === Op.FAREWELL) this.#hadFarewell = true;
    else if (this.keep) this.frames.push(frame);
    if (frame.includes('repair')) {
      for (const [name, module, args] of operationsOf(frame))
        if (name === 'MODULE' && module === 'repair') this.#onSnapshot(args);
    }
    this.emit('frame', frame, bytes.length);
  }

  #onSnapshot(snapshot) {
    this.snapshots++;
    this.snapshot = snapshot;
    this.#tree = undefined;
    const settings = snapshot[4];
    if (!settings) return;
    this.token = settings[0];
    // The script would also check that the target's row shows the same.
    for (const bytes of this.queue.splice(0)) {
      if ((this.#inDoubt.has(bytes) && !this.#hadFarewell) || !this.#repeats.get(bytes)?.()) this.undelivered++;
    }
    this.#hadFarewell = false;
  }

  #send(bytes) {
    this.#inDoubt.add(bytes);
    this.socket.send(bytes);
  }

  #onPing() {
    if (this.answers) this.ack();
    if (!this.live) for (const bytes of this.queue) this.#send(bytes);
    this.live = true;
    this.emit('ping');
  }

  ack(applied = this.applied) {
    this.socket.send(encode([ACK, applied]));
  }

  /** Sends a numbered message now, or once the socket is live. */
  post(message) {
    const bytes = encode(message);
    this.queue.push(bytes);
    if (this.live) this.#send(bytes);
    return this;
  }

  /** `values` maps selectors to what the user has put in those controls. `fields` are in the order of `WATCH`. */
  fire(target, type, { values = {}, fields = [] } = {}) {
    this.post([EVENT, this.applied, this.#reports(values), [this.idOf(target), type, true, 0, 0, [], fields]]);
    const isThere = (selector) => typeof selector === 'string' && this.document.querySelector(selector);
    const repeat = () => [target, ...Object.keys(values)].every(isThere) && this.fire(target, type, { values, fields });
    this.#repeats.set(this.queue.at(-1), repeat);
    return this;
  }

  fill(values) {
    return this.post([VALUES, this.applied, this.#reports(values)]);
  }

  #reports(values) {
    return Object.entries(values).map(([target, value]) => [this.idOf(target), value, true]);
  }

  /** Clicks, and resolves once the server has handled it. */
  click(target, options) {
    return this.fire(target, 'click', options).settled();
  }

  settled() {
    return this.until(() => this.queue.length === 0);
  }

  /** Waits for a condition, which is tried after each frame and ping. Rejects if the socket closes first. */
  until(condition) {
    return new Promise((resolve, reject) => {
      const stop = () => this.off('frame', check).off('ping', check).off('close', fail);
      const check = () => condition() && stop() && resolve();
      const fail = (code) => stop() && reject(Object.assign(new Error(`The socket closed with ${code}.`), { code }));
      this.on('frame', check).on('ping', check).on('close', fail);
      if (!check() && this.socket?.readyState === WebSocket.CLOSED) stop() && this.closed.then(fail);
    });
  }

  /** The operations of the frames since the last call. */
  take() {
    return this.frames.splice(0).flatMap(operationsOf);
  }

  /** Breaks the link with no goodbye, and loses what is in flight. */
  cut() {
    const { socket, closed } = this;
    socket.removeAllListeners('message').terminate();
    this.live = false;
    return closed;
  }

  /** Leaves the page for good. */
  leave() {
    this.socket.close(LEFT);
    return this.closed;
  }
}

function* inOrder(node) {
  yield node;
  for (const child of (node.localName === 'template' ? node.content : node).childNodes) yield* inOrder(child);
}

function number(document, runs) {
  const ids = new Map();
  const nodes = inOrder(document);
  for (let run = 0; run < runs.length; run += 2) {
    for (let step = 0; step < runs[run + 1]; step++) ids.set(nodes.next().value, runs[run] + step);
  }
  return { document, ids };
}

function treeOfSnapshot([children, runs]) {
  const document = parseDocument('');
  const build = (spec) => {
    if (typeof spec === 'string') return document.createTextNode(spec);
    if (!isElementSpec(spec)) return document.createComment(spec[1]);
    const [name, namespace, attributes, ...inside] = spec;
    const element = namespace === 0 ? document.createElement(name) : document.createElementNS(namespace, name);
    for (const [attribute, value] of attributes) element.setAttribute(attribute, value);
    for (const child of inside) (name === 'template' ? element.content : element).append(build(child));
    return element;
  };
  document.documentElement.remove();
  document.append(...children.map(build));
  return number(document, runs);
}
