// One layout or view in one session, from its mount until it is left.

import type { Logger } from 'pino';
import { DomcastError } from '../../errors.ts';
import { Lifetime } from '../../session/lifetime.ts';
import type { SessionVisit } from '../../session/session.ts';
import { copyPiece } from '../../templates/index.ts';
import { findOutlet, Outlet } from './outlet.ts';
import type { Part } from './parts.ts';
import type { View, ViewEvent } from './types.ts';

const EVENTS: ViewEvent[] = ['query', 'navigate', 'connect', 'disconnect'];

const layersByRoot = new WeakMap<Node, Layer>();

/** The innermost view or nested layout that a node is in, even if that has been left. */
export function viewOf(node: Node): View | undefined {
  for (let up: Node | null = node; up; up = up.parentNode) if (layersByRoot.has(up)) return layersByRoot.get(up);
  return undefined;
}

export class Layer implements View {
  readonly part: Part;
  readonly session: SessionVisit;
  readonly root: HTMLElement;
  readonly url: URL;
  readonly params: Record<string, string>;
  readonly lifetime = new Lifetime();
  /** A layout's own. */
  readonly outlet: Outlet | undefined;
  readonly styles: Element[] = [];
  title = '';
  /** It has called `notFound()`. */
  isMissing = false;
  readonly #onMissing: (layer: Layer) => void;

  /** `around` is the layout that it will show in. The outermost has none, and is the session's document itself. */
  constructor(
    part: Part,
    session: SessionVisit,
    around: Layer | undefined,
    { url, params }: Pick<View, 'url' | 'params'>,
    onMissing: (layer: Layer) => void,
  ) {
    this.part = part;
    this.session = session;
    this.url = new URL(url);
    this.params = { ...params };
    this.#onMissing = onMissing;
    this.root = around?.outlet?.newRoot() ?? this.document.body;
    if (around) {
      const { content, styles, title } = copyPiece(session.live.context.templates.piece(part.template), this.document);
      this.root.append(content);
      this.styles = styles;
      this.title = title ?? around.title;
      layersByRoot.set(this.root, this);
    }
    this.outlet = part.guards && new Outlet(findOutlet(this.root, part.template));
  }

  get document(): Document {
    return this.session.document;
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get log(): Logger {
    return this.session.log;
  }

  readonly on: View['on'] = (event, listener) => {
    this.lifetime.on(event, listener, EVENTS);
    return this;
  };

  readonly setQuery: View['setQuery'] = (name, value, { replace = true } = {}) => {
    if (this.lifetime.ended) return;
    const before = this.url.search;
    // Written at once, so that the next call builds on this one.
    if (value === undefined || value === null || value === '') this.url.searchParams.delete(name);
    else this.url.searchParams.set(name, `${value}`);
    if (this.url.search !== before) this.session.navigate(this.url, { replace });
  };

  readonly notFound = (): void => {
    if (this.lifetime.ended || this.isMissing) return;
    this.isMissing = true;
    this.#onMissing(this);
  };

  /** Takes up a new address in place, since a mount may have destructured both. */
  follow(url: URL, params: Record<string, string>): void {
    this.url.href = url.href;
    for (const name of Object.keys(this.params)) delete this.params[name];
    Object.assign(this.params, params);
  }

  emit(event: ViewEvent): void {
    if (!this.lifetime.ended) this.session.live.notify(event, this.lifetime.listenersFor(event));
  }

  end(): void {
    this.lifetime.ended = true;
    this.lifetime.abort(new DomcastError('VIEW_LEFT', 'The view has been left.'));
  }
}
