import type { Commands } from '../../protocol/modules.ts';
import { DomcastError } from '../errors.ts';
import { pathOf, resolveUrl } from '../pages/href.ts';
import { notReady } from '../session/deadlock.ts';
import { newId } from '../session/ids.ts';
import { endedError } from '../session/lifetime.ts';
import { deferred, quietly } from '../session/promises.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';

/** With a size or a place, in pixels, browsers open a pop-up. Without, they open a tab. */
export interface WindowOptions {
  title?: string | undefined;
  width?: number | undefined;
  height?: number | undefined;
  left?: number | undefined;
  top?: number | undefined;
}

/** A window that a visitor's page has opened. Its promises reject if that visit ends first. */
export interface ChildWindow {
  readonly state: 'opening' | 'open' | 'blocked' | 'closed';
  /** False if the browser blocked the window, or if it was closed first. */
  readonly opened: Promise<boolean>;
  /** Resolves once it is closed, by either side, or blocked. */
  readonly closed: Promise<void>;
  raise(): void;
  lower(): void;
  retitle(title: string): void;
  close(): void;
}

const PLACES = ['width', 'height', 'left', 'top'] as const;

/** Each visit's windows that are not closed yet, by id. */
const unclosed = new WeakMap<Visit, Map<unknown, OpenedWindow>>();

function placeOf(options: WindowOptions): string {
  const given = PLACES.filter((name) => options[name] !== undefined);
  const invalid = given.find((name) => !Number.isFinite(options[name]));
  if (invalid) throw new DomcastError('ARGUMENT_INVALID', `openWindow(): ${invalid} must be a number of pixels.`);
  return given.map((name) => `${name}=${Math.round(options[name]!)}`).join();
}

class OpenedWindow implements ChildWindow {
  readonly id = newId();
  state: ChildWindow['state'] = 'opening';
  readonly #visit: Visit;
  readonly #opened = deferred<boolean>();
  readonly #closed = deferred();
  /** Commands wait here for the end of the turn that opened the window, which may yet close it. */
  #unsent: Commands['windows'][] | undefined;

  constructor(visit: Visit, path: string, place: string) {
    this.#visit = visit;
    this.#unsent = [['open', this.id, path, place]];
    setImmediate(() => this.release());
  }

  get opened(): Promise<boolean> {
    return this.#unlessTooEarly('opened', this.#opened.promise);
  }

  get closed(): Promise<void> {
    return this.#unlessTooEarly('closed', this.#closed.promise);
  }

  #unlessTooEarly<T>(name: string, promise: Promise<T>): Promise<T> {
    if (!this.#visit.mounting || this.state !== 'opening') return promise;
    return quietly(Promise.reject(notReady(`A window's "${name}"`)));
  }

  raise(): void {
    this.#tell('raise', this.id);
  }

  lower(): void {
    this.#tell('lower', this.id);
  }

  retitle(title: string): void {
    this.#tell('retitle', this.id, `${title}`);
  }

  close(): void {
    if (this.#unsent) this.#unsent = undefined;
    else this.#tell('close', this.id);
    this.enter('closed');
  }

  #tell(...command: Commands['windows']): void {
    if (this.#unsent) this.#unsent.push(command);
    else if (!this.#isOver) this.#visit.command('windows', ...command);
  }

  get #isOver(): boolean {
    return this.state === 'closed' || this.state === 'blocked';
  }

  release(): void {
    for (const command of this.#unsent ?? []) this.#visit.command('windows', ...command);
    this.#unsent = undefined;
  }

  enter(state: 'open' | 'blocked' | 'closed'): void {
    if (this.#isOver) return;
    this.state = state;
    this.#opened.resolve(state === 'open');
    if (state === 'open') return;
    if (state === 'blocked') this.#visit.log.warn('The browser blocked a pop-up. Open windows in answer to a click.');
    unclosed.get(this.#visit)?.delete(this.id);
    this.#closed.resolve();
  }

  abandon(): void {
    this.#opened.reject(endedError());
    this.#closed.reject(endedError());
  }
}

function windowsOf(visit: Visit): Map<unknown, OpenedWindow> {
  const known = unclosed.get(visit);
  if (known) return known;
  const made = new Map<unknown, OpenedWindow>();
  unclosed.set(visit, made);
  visit.signal.addEventListener('abort', () => {
    for (const child of made.values()) child.abandon();
  });
  return made;
}

function openWindow(this: Visit, url: string | URL, options: WindowOptions = {}): ChildWindow {
  const target = resolveUrl(this.href, 'openWindow()', url);
  if (target.origin !== this.url.origin) {
    throw new DomcastError(
      'URL_INVALID',
      'openWindow() takes a URL of this site. Link to others with target="_blank".',
    );
  }
  const child = new OpenedWindow(this, pathOf(target), placeOf(options));
  if (options.title !== undefined) child.retitle(options.title);
  if (this.lifetime.ended) child.abandon();
  else windowsOf(this).set(child.id, child);
  return child;
}

export const windows: Feature = {
  visitor: { openWindow },
  notes: {
    window(visit, [id, state]) {
      if (state === 'open' || state === 'blocked' || state === 'closed') unclosed.get(visit)?.get(id)?.enter(state);
    },
  },
  beforeFlush(visit) {
    for (const child of unclosed.get(visit)?.values() ?? []) child.release();
  },
};
