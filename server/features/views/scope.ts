// A view's mount runs while the page is still the old view's. To the mount's own code, though, the title, the URL and
// the document's lookups are already those of the page to come, as they would be in a page's mount.

import { AsyncLocalStorage } from 'node:async_hooks';
import type { SessionVisit } from '../../session/session.ts';
import type { Layer } from './layer.ts';

export interface Scope {
  /** The one that is being mounted. */
  readonly layer: Layer;
  /** The roots that are about to enter the page, and the outlet that they will replace. */
  readonly coming: readonly HTMLElement[];
  readonly leaving: HTMLElement;
}

/** What a mount has started may outlive it, so the store is emptied when the mount ends. */
const storage = new AsyncLocalStorage<{ scope: Scope | undefined }>();
let running = 0;

export async function inScope(scope: Scope, mount: () => unknown): Promise<void> {
  const store: { scope: Scope | undefined } = { scope };
  running++;
  try {
    await storage.run(store, mount);
  } finally {
    store.scope = undefined;
    // While it is enabled, every promise of the process pays for it.
    if (--running === 0) storage.disable();
  }
}

/** The scope of the mount that is calling, if that is one of this document's. */
export function scopeIn(document: Document): Scope | undefined {
  const scope = storage.getStore()?.scope;
  return scope?.layer.document === document ? scope : undefined;
}

/** A member as the object's class has it. */
const inherited = <T extends object, K extends keyof T>(object: T, name: K): T[K] =>
  Reflect.get(Object.getPrototypeOf(object), name, object);

/** A text as a selector's string. */
export const quoted = (text: string): string =>
  `"${text.replace(/["\\\p{Cc}]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `)}"`;

const DOCUMENT_MEMBERS = Object.getOwnPropertyDescriptors<ThisType<Document>>({
  get title() {
    return scopeIn(this)?.layer.title ?? inherited(this, 'title');
  },
  set title(title: string) {
    const scope = scopeIn(this);
    if (scope) scope.layer.title = `${title}`;
    else Reflect.set(Object.getPrototypeOf(this), 'title', title, this);
  },
  querySelectorAll(selector: string) {
    const scope = scopeIn(this);
    const inPage = inherited(this, 'querySelectorAll').call(this, selector);
    if (!scope) return inPage;
    const coming = scope.coming.flatMap((root) => [
      ...(root.matches(selector) ? [root] : []),
      ...root.querySelectorAll(selector),
    ]);
    return [...coming, ...[...inPage].filter((element) => !scope.leaving.contains(element))];
  },
  querySelector(selector: string) {
    const scope = scopeIn(this);
    if (!scope) return inherited(this, 'querySelector').call(this, selector);
    const coming = scope.coming.map((root) => (root.matches(selector) ? root : root.querySelector(selector)));
    return coming.find(Boolean) ?? this.querySelectorAll(selector)[0] ?? null;
  },
  getElementById(id: string) {
    if (!scopeIn(this)) return inherited(this, 'getElementById').call(this, id);
    return this.querySelector(`[id=${quoted(`${id}`)}]`);
  },
});

const SESSION_MEMBERS = Object.getOwnPropertyDescriptors<ThisType<SessionVisit>>({
  get url() {
    return new URL(scopeIn(this.document)?.layer.url ?? this.href);
  },
  get params() {
    return scopeIn(this.document)?.layer.params ?? this.live.params;
  },
  redirect(...args: Parameters<SessionVisit['redirect']>) {
    const layer = scopeIn(this.document)?.layer;
    if (!layer?.lifetime.ended) inherited(this, 'redirect').apply(this, args);
    // A view that sends its visitor away is never shown.
    layer?.end();
  },
});

/** Only a session that has views pays for this. */
export function followScopes(session: SessionVisit): void {
  Object.defineProperties(session.document, DOCUMENT_MEMBERS);
  Object.defineProperties(session, SESSION_MEMBERS);
}
