import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type App, DomcastError } from '../index.ts';
import { Network, type Sent } from './network.ts';
import { Tab, type TabOwner } from './tab.ts';
import type { TestPage, VisitOptions } from './types.ts';
import * as user from './user.ts';

const ORIGIN = 'http://localhost';
const MOST_REDIRECTS = 20;
/** A message and its answer take a few turns of the event loop, in which nothing may be written. */
const QUIET_TURNS = 4;

export class TestVisitor implements TestPage, TabOwner {
  readonly network: Network;
  readonly confirm: (question: string) => boolean;
  readonly runsScripts: boolean;
  readonly #timeoutMs: number;
  #tab!: Tab;
  #next: [URL, Sent] | undefined;

  constructor(app: App, { headers = {}, confirm = () => true, script = true, timeoutMs = 5000 }: VisitOptions) {
    this.network = new Network(app, headers);
    this.confirm = confirm;
    this.runsScripts = script;
    this.#timeoutMs = timeoutMs;
  }

  get document(): Document {
    return this.#tab.document;
  }

  get url(): URL {
    return this.#tab.url;
  }

  get status(): number {
    return this.#tab.status;
  }

  leaveFor(url: URL, sent: Sent = {}): void {
    this.#next = [url, sent];
  }

  goto(path: string): Promise<void> {
    this.leaveFor(new URL(path, this.#tab?.url ?? ORIGIN));
    return this.settle();
  }

  click(selector: string): Promise<void> {
    return this.#act(selector, user.click);
  }

  type(selector: string, text: string): Promise<void> {
    return this.#act(selector, (element) => user.type(element, selector, text, false));
  }

  fill(selector: string, text: string): Promise<void> {
    return this.#act(selector, (element) => user.type(element, selector, text, true));
  }

  select(selector: string, value: string | string[]): Promise<void> {
    return this.#act(selector, (element) => user.select(element, selector, [value].flat()));
  }

  submit(selector: string): Promise<void> {
    return this.#act(selector, (element) => user.submit(element, selector));
  }

  press(selector: string, key: string): Promise<void> {
    return this.#act(selector, (element) => user.press(element, key));
  }

  back(): Promise<void> {
    return this.#go(-1, 'earlier');
  }

  forward(): Promise<void> {
    return this.#go(1, 'later');
  }

  async #go(steps: number, which: string): Promise<void> {
    if (!this.#tab.go(steps))
      throw new DomcastError('TEST_ACTION_REFUSED', `This page has no ${which} entry in its history.`);
    await this.settle();
  }

  disconnect(): Promise<void> {
    this.#tab.cut();
    return this.settle();
  }

  reconnect(): Promise<void> {
    this.#tab.mend();
    return this.settle();
  }

  async close(): Promise<void> {
    this.#tab.leave();
    this.#tab.online = false;
    await this.#quiet();
  }

  async #act(selector: string, action: (element: HTMLElement) => unknown): Promise<void> {
    const link = action(user.reach(this.document, selector));
    if (typeof link === 'string') this.leaveFor(new URL(link, this.url));
    await this.settle();
  }

  async settle(): Promise<void> {
    const deadline = performance.now() + this.#timeoutMs;
    for (;;) {
      if (this.#next) await this.#load(...this.#next);
      await this.#quiet();
      if (this.#tab.errors.length > 0) throw this.#tab.errors.shift();
      const obstacle = this.#next ? 'a page load' : this.#obstacle();
      if (!obstacle) return;
      if (performance.now() > deadline) {
        throw new DomcastError(
          'TEST_TIMEOUT',
          `After ${this.#timeoutMs} ms the page was still waiting for ${obstacle}.`,
        );
      }
      await sleep(1);
    }
  }

  #obstacle(): string | undefined {
    const tab = this.#tab;
    if (!tab.online || tab.link === null || tab.link === 'closed') return undefined;
    if (tab.link !== 'live') return 'its connection';
    if (tab.hurry()) return 'its own timers';
    // A listener that has opened a modal dialog is waiting for the user.
    if (tab.document.querySelector('dialog:modal')) return undefined;
    if (tab.document.querySelector('[data-domcast-outlet][aria-busy]')) return 'its next view';
    const pending = tab.document.querySelector('[data-domcast-pending]');
    return pending ? `a listener of <${pending.localName}${pending.id && ` id="${pending.id}"`}>` : undefined;
  }

  async #quiet(): Promise<void> {
    // A page that never stops changing has still had its answer after this many turns.
    for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && turn < 200; turn++) {
      const { traffic } = this.network;
      await nextTurn();
      quiet = traffic === this.network.traffic ? quiet + 1 : 0;
    }
  }

  async #load(start: URL, sent: Sent): Promise<void> {
    this.#next = undefined;
    this.#tab?.leave();
    let url = start;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      // Another site is not the app's to answer for, so the test sees only the address.
      const elsewhere = { status: 0, headers: {}, body: Buffer.alloc(0) };
      const response = url.origin === ORIGIN ? await this.network.fetch(url, hops === 0 ? sent : {}) : elsewhere;
      const location = 'location' in response.headers ? response.headers.location : undefined;
      if (!location) {
        this.#tab = new Tab(this, url, response, url.href === this.#tab?.url.href);
        return;
      }
      url = new URL(location, url);
    }
    throw new DomcastError('TEST_TIMEOUT', `${start.pathname} redirects more than ${MOST_REDIRECTS} times.`);
  }
}
