import type { Logger } from 'pino';
import { type Keeper, SavedState, type StateContext } from '../backplane/index.ts';
import { hooksOf, windowOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { type Counters, Mirror, type MirrorHost } from '../mirror/index.ts';
import type { Match, Route } from '../pages/routes.ts';
import type { Page } from '../pages/types.ts';
import type { TemplateSource } from '../templates/index.ts';
import { type AppContext, track } from './context.ts';
import { endedError, type Listener } from './lifetime.ts';
import { quietly } from './promises.ts';

/** What becomes of a page's state when it ends. */
export type StateAction = 'save' | 'discard' | 'abandon';

/** Work that outlasts a page must still find it, to learn that it has ended. */
const endedPages = new WeakMap<Node, Page>();

/** A live document with its mirror and its state: what a session and a room have in common. */
export class LiveDocument implements MirrorHost {
  readonly context: AppContext;
  readonly route: Route;
  readonly mirror: Mirror;
  params: Record<string, string>;
  saved: SavedState | undefined;
  /** What application code sees. Set by its constructor. */
  page!: Page & Keeper;
  readonly #name: string;
  #stateKey: string | undefined;
  #log: Logger | undefined;
  #ending: Promise<void> | undefined;

  constructor(context: AppContext, { route, params }: Match, name: string) {
    this.context = context;
    this.route = route;
    this.params = params;
    this.#name = name;
    this.mirror = new Mirror(context.templates.document(route.template), this);
  }

  get document(): Document {
    return this.mirror.document;
  }

  get window(): Window & typeof globalThis {
    return windowOf(this.document).window;
  }

  get limits(): Limits {
    return this.context.limits;
  }

  get compresses(): boolean {
    return this.context.compresses;
  }

  get counters(): Counters {
    return this.context.counters;
  }

  get shared(): boolean {
    return this.route.shared;
  }

  get isInDoubt(): boolean {
    return this.page.fence?.isInDoubt === true;
  }

  get log(): Logger {
    this.#log ??= this.context.log.child({ route: this.route.path, [this.shared ? 'room' : 'session']: this.#name });
    return this.#log;
  }

  get state(): Record<string, unknown> {
    if (!this.saved) {
      this.saved = new SavedState(this.context.hub, this.#stateContext());
      if (this.#stateKey && !this.#ending) this.saved.attach(this.#stateKey);
    }
    return this.saved.value;
  }

  #stateContext(): StateContext {
    const name = `${this.shared ? 'room' : 'session'} ${this.#name}`;
    return { limits: this.limits, log: this.log, name, keeper: this.page };
  }

  async loadState(key: string): Promise<void> {
    this.saved = await SavedState.load(this.context.hub, key, this.#stateContext());
    if (this.#ending) this.saved.abandon();
  }

  /** Gives a new page's state the key to be saved under. */
  keepState(key: string): void {
    this.#stateKey = key;
    this.saved?.attach(key);
  }

  save(): Promise<void> {
    return quietly(this.#ending ? Promise.reject(endedError()) : Promise.resolve(this.saved?.save()));
  }

  fragment(source: TemplateSource, values?: object): DocumentFragment {
    return this.context.templates.fragment(this.document, source, values, (error) => {
      this.counters.errors++;
      this.log.error({ err: error }, 'A fragment could not be made.');
    });
  }

  fail(error: unknown, event?: { type: string }): void {
    // Work that was cut short by the page's or a view's own end has not gone wrong.
    if (this.#ending && error instanceof Error && isCancellation(error)) return;
    if (error instanceof Error && [error, error.cause].some(isLeaving)) return;
    this.counters.errors++;
    this.log.error({ err: error, event: event?.type }, 'A listener failed.');
    this.context.dev?.failed(this.mirror, error);
  }

  track(work: Promise<unknown>): void {
    track(this.context, work);
  }

  /** Calls the application's listeners. One that fails is logged, and the rest still run. */
  notify(type: string, listeners: Listener[], argument?: unknown): void {
    for (const listener of listeners) {
      try {
        const result = Reflect.apply(listener, undefined, [argument]);
        if (isThenable(result)) this.track(Promise.resolve(result).catch((error) => this.fail(error, { type })));
      } catch (error) {
        this.fail(error, { type });
      }
    }
  }

  /** Resolves once the state has been dealt with. */
  stop(action: StateAction): Promise<void> {
    if (!this.#ending) {
      this.mirror.stop();
      endedPages.set(this.document, this.page);
      if (action === 'abandon') this.saved?.abandon();
      const done = action === 'save' ? this.saved?.close() : action === 'discard' ? this.saved?.discard() : undefined;
      this.#ending = Promise.resolve(done).catch((error) =>
        this.log.error({ err: error }, 'The state could not be stored.'),
      );
      if (done) this.track(this.#ending);
    }
    return this.#ending;
  }
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';

const isCancellation = (error: Error): boolean =>
  error.name === 'AbortError' || ('code' in error && error.code === 'SESSION_CLOSED');

const isLeaving = (error: unknown): boolean => error instanceof DomcastError && error.code === 'VIEW_LEFT';

export function liveDocumentOf(node: Node): LiveDocument | undefined {
  const hooks = hooksOf(node);
  return hooks instanceof Mirror && hooks.host instanceof LiveDocument ? hooks.host : undefined;
}

/** The session or the room whose document a node belongs to, even if that page has ended. */
export const pageOf = (node: Node): Page | undefined =>
  liveDocumentOf(node)?.page ?? endedPages.get(node.ownerDocument ?? node);
