import type { WebSocket } from 'ws';
import { SYNC_MS } from '../../protocol/messages.ts';
import { BOOT_ATTRIBUTE } from '../../protocol/start.ts';
import { parseDocument, setDocumentContext } from '../dom/index.ts';
import type { Fetched, Network, Sent } from './network.ts';
import { runScript } from './script.ts';
import { submission } from './submission.ts';

/** What a tab asks of the visitor that has it open. */
export interface TabOwner {
  readonly network: Network;
  readonly runsScripts: boolean;
  confirm(question: string): boolean;
  /** The page wants another one loaded in its place. */
  leaveFor(url: URL, sent?: Sent): void;
}

/** One loaded document, and all that its script would get from a browser. */
export class Tab {
  readonly document: Document;
  readonly status: number;
  /** What the script has reported as an error. */
  readonly errors: unknown[] = [];
  online = true;
  readonly #owner: TabOwner;
  /** The history entries that this document has made. */
  #entries: URL[];
  #entry = 0;
  #socket: WebSocket | undefined;
  /** Timers that only wait for the user to pause. A test has no need to. */
  readonly #waits = new Map<unknown, () => void>();

  constructor(owner: TabOwner, url: URL, { status, headers, body }: Fetched, isReload: boolean) {
    this.#owner = owner;
    this.#entries = [url];
    this.status = status;
    const isXml = /xml/.test(headers['content-type'] ?? '');
    this.document = parseDocument(body.toString(), { type: isXml ? 'xml' : 'html' });
    const tab = this;
    setDocumentContext(this.document, {
      get url() {
        return tab.url;
      },
      referrer: '',
      readCookie: () => owner.network.cookies('script'),
      writeCookie: (text) => owner.network.keepCookie(text),
    });
    const script = this.document.querySelector(`script[${BOOT_ATTRIBUTE}]`);
    if (!script || !owner.runsScripts) {
      this.document.addEventListener('submit', (event) => {
        const request = submission(this.document, event);
        if (request) owner.leaveFor(...request);
      });
      return;
    }
    const src = new URL(script.getAttribute('src')!, url).href;
    Object.defineProperty(this.document, 'currentScript', {
      value: { src, getAttribute: script.getAttribute.bind(script) },
    });
    const globals = this.#globals(isReload);
    runScript(this.document, (name) => ({ ...globals, ...this.#timers(name === 'pace') }));
  }

  get url(): URL {
    return new URL(this.#entries[this.#entry]!);
  }

  /** What `<html data-domcast>` says. Null for a page that is not live at all, such as a refusal. */
  get link(): string | null {
    return this.document.documentElement.getAttribute('data-domcast');
  }

  /** Runs the timers that wait for a pause, and says whether there were any. */
  hurry(): boolean {
    const waiting = [...this.#waits.values()];
    this.#waits.clear();
    for (const action of waiting) action();
    return waiting.length > 0;
  }

  cut(): void {
    this.online = false;
    this.#socket?.terminate();
  }

  mend(): void {
    this.online = true;
    this.#fire('online');
  }

  /** Returns false if that entry is not this document's. */
  go(steps: number): boolean {
    if (!this.#entries[this.#entry + steps]) return false;
    this.#entry += steps;
    this.#fire('popstate');
    return true;
  }

  leave(): void {
    this.#fire('pagehide');
    this.#waits.clear();
  }

  #fire(type: string): void {
    this.document.defaultView!.dispatchEvent(new Event(type));
  }

  #timers(allWait: boolean): object {
    return {
      setTimeout: (action: () => void, ms = 0): unknown => {
        // Offline, the script would put a wait off again and again.
        if (!allWait && (ms !== SYNC_MS || this.link !== 'live')) return setTimeout(action, ms).unref();
        const timer = {};
        this.#waits.set(timer, action);
        return timer;
      },
      clearTimeout: (timer: NodeJS.Timeout) => this.#waits.delete(timer) || clearTimeout(timer),
    };
  }

  #connect(url: string): WebSocket {
    this.#socket = this.#owner.network.socket(url, this.url.origin);
    if (!this.online) this.#socket.terminate();
    return this.#socket;
  }

  #globals(isReload: boolean): object {
    const window = this.document.defaultView!;
    const load = (href: string | URL): void => this.#owner.leaveFor(new URL(href, this.url));
    const location = { assign: load, replace: load, reload: () => load(this.url) };
    for (const part of ['href', 'origin', 'hostname', 'pathname', 'search', 'hash'] as const) {
      Object.defineProperty(location, part, { get: () => this.url[part] });
    }
    const record = (href: string, step: number): void => {
      const url = new URL(href, this.url);
      this.#entry += step;
      this.#entries.splice(this.#entry, step ? Infinity : 1, url);
    };
    const connect = (url: string): WebSocket => this.#connect(url);
    return {
      location,
      history: {
        pushState: (_state: unknown, _title: string, href: string) => record(href, 1),
        replaceState: (_state: unknown, _title: string, href: string) => record(href, 0),
      },
      WebSocket: function WebSocket(url: string) {
        return connect(url);
      },
      fetch: (url: URL, sent: Sent) => this.#owner.network.fetch(url, sent),
      performance: { now: () => performance.now(), getEntriesByType: () => [], navigation: { type: +isReload } },
      addEventListener: window.addEventListener.bind(window),
      confirm: (question: string) => this.#owner.confirm(question),
      getComputedStyle: ({ localName }: Element) => ({
        display: /^(div|p|li)$/.test(localName) ? 'block' : 'inline',
        whiteSpace: 'pre-wrap',
      }),
      getSelection: () => null,
      // The script takes this for the sign of a screen, and domcast/globals defines it for the whole process.
      requestAnimationFrame: undefined,
      reportError: (error: unknown) => this.errors.push(error),
    };
  }
}
