import { RESTARTING } from '../../protocol/close-codes.ts';
import { setDocumentContext } from '../dom/index.ts';
import type { Match } from '../pages/routes.ts';
import type { Page } from '../pages/types.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { AppContext } from './context.ts';
import { notReady, unlessDeadlocked } from './deadlock.ts';
import { newId } from './ids.ts';
import { LiveDocument, type StateAction } from './live-document.ts';
import { quietly } from './promises.ts';
import { type Arrival, Visit } from './visit.ts';

/** A visit with a document of its own. */
export class SessionVisit extends Visit implements Page {
  /** The events that features add for sessions alone. */
  static readonly ownEvents: string[] = [];

  constructor(context: AppContext, match: Match, arrival: Arrival) {
    const id = newId();
    super(new LiveDocument(context, match, id), arrival, id);
    this.live.page = this;
    setDocumentContext(this.document, this);
  }

  get document(): Document {
    return this.live.document;
  }

  get window(): Window & typeof globalThis {
    return this.live.window;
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

  /** A state is stored under its tab's key, which comes with the first socket. */
  save(): Promise<void> {
    if (this.key !== undefined || this.lifetime.ended) return this.live.save();
    if (this.isPosting) return quietly(Promise.reject(notReady('save()')));
    const saved = quietly(this.viewer.whenApplied().then(() => this.live.save()));
    return this.mounting ? unlessDeadlocked(saved, 'save()') : saved;
  }

  fragment(source: TemplateSource, values?: object): DocumentFragment {
    return this.live.fragment(source, values);
  }

  override on(event: string, listener: () => void): this {
    if (!SessionVisit.ownEvents.includes(event)) return super.on(event, listener);
    this.lifetime.on(event, listener, [event]);
    return this;
  }

  readCookie(): string {
    return this.cookies.read();
  }

  writeCookie(text: string): void {
    if (!this.cookies.write(text, 'document')) return;
    // A header cannot hold all that a script may write.
    if (this.hasResponse && /^[ -~]*$/.test(text)) this.response.addCookie(text);
    else this.command('document', 'cookie', text);
  }

  join(stateKey: string | undefined): void {
    if (stateKey) this.live.keepState(stateKey);
  }

  overtaken(): void {
    this.end(RESTARTING, 'abandon');
  }

  protected leaveDocument(action: StateAction): Promise<void> {
    return this.live.stop(action);
  }
}
