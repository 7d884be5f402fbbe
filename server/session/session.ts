import { RESTARTING } from '../../protocol/close-codes.ts';
import { setDocumentContext, windowOf } from '../dom/index.ts';
import { Audience } from '../features/watching/audience.ts';
import type { Invitation, InviteOptions, Watcher } from '../features/watching/types.ts';
import type { Match } from '../pages/routes.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { Context } from './context.ts';
import { newId } from './ids.ts';
import { type Fate, LiveDocument } from './live-document.ts';
import type { Session, VisitorEvent } from './types.ts';
import { type Arrival, Visit } from './visit.ts';

/** A visit with a document of its own. */
export class OwnSession extends Visit implements Session {
  #audience: Audience | undefined;

  constructor(context: Context, match: Match, arrival: Arrival) {
    const id = newId();
    super(new LiveDocument(context, match, id), arrival, id);
    this.live.page = this;
    setDocumentContext(this.document, this);
  }

  get document(): Document {
    return this.live.mirror.document;
  }

  get window(): Window & typeof globalThis {
    return windowOf(this.document).window;
  }

  get params(): Record<string, string> {
    return this.live.params;
  }

  get state(): Record<string, unknown> {
    return this.live.state;
  }

  get referrer(): string {
    return this.headers.referer ?? '';
  }

  fragment(source: TemplateSource, values?: object): DocumentFragment {
    return this.live.fragment(source, values);
  }

  get watchers(): Watcher[] {
    return this.#audience?.watchers ?? [];
  }

  invite(options?: InviteOptions): Invitation {
    this.#audience ??= new Audience(this, () => this.live.notify('watchers', this.lifetime.listenersFor('watchers')));
    return this.#audience.invite(options);
  }

  override on(event: VisitorEvent | 'watchers', listener: () => void): this {
    if (event !== 'watchers') return super.on(event, listener);
    this.lifetime.on(event, listener, [event]);
    return this;
  }

  override receiveNote(name: string, data: unknown): void {
    if (name !== 'scrolled') super.receiveNote(name, data);
    else if (Array.isArray(data)) this.#audience?.takeScroll(data);
  }

  readCookie(): string {
    return this.cookies.read();
  }

  writeCookie(text: string): void {
    if (!this.cookies.write(text, 'document')) return;
    // A second mount has no response, and a header cannot hold all that a script may write.
    if (this.mounting && this.key === undefined && /^[ -~]*$/.test(text)) this.response.addCookie(text);
    else this.command('document', 'cookie', text);
  }

  join(stateKey: string | undefined): void {
    if (stateKey) this.live.keepState(stateKey);
  }

  overtaken(): void {
    this.end(RESTARTING, 'abandon');
  }

  protected leaveDocument(fate: Fate): Promise<void> {
    return this.live.end(fate);
  }
}
