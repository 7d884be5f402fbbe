import type { DomcastError } from '../../errors.ts';
import type { DomEvent } from '../events/event.ts';
import type { DomCharacterData } from '../nodes/character-data.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomWindow } from '../window.ts';
import { holdCall } from './held-calls.ts';
import type { Name } from './names.ts';

/** The one synchronous observer of a live document. It hears only of nodes that have an id, except where noted. */
export interface HooksOf<N, E, C, W, V> {
  /** After each insertion into a parent with an id. For a template's content, the parent is the template. */
  inserted(node: N, parent: N): void;
  /** Just before a node leaves its parent, also for a move. */
  removing(node: N): void;
  text(node: C): void;
  attribute(element: E, name: Name): void;
  /** A slot below an unbuilt element was filled. */
  slot(root: E, index: number): void;
  /** A value, checkedness or selectedness was written, even to what it was. */
  control(element: E): void;
  /** A property such as `indeterminate` or `muted` was written. */
  properties(element: E): void;
  /** The application used a member that has no effect in the browser. Called for any node. */
  unmirrored(member: string): void;
  /** Commands now go to one visitor of a shared page, and are not the document's to keep. */
  readonly personal: boolean;
  /** A node came out of a lazy parent. */
  built(node: N): void;
  /** A node is about to lose its id: it goes back into a lazy parent or on to another document, or is forgotten. */
  unbuilt(node: N): void;
  listeners(target: N | W): void;
  /** A method that the browser must run too. Called for any connected element, with or without an id. */
  command(target: E | W, method: string, args: unknown[]): void;
  /** A listener or a MutationObserver's callback threw or rejected. */
  failed(error: unknown, event: V | undefined): void;
  /** The page goes on, but its author should know of this. */
  warn(warning: DomcastError): void;
  /** A listener returned a promise. `work` never rejects. */
  waiting(work: Promise<unknown>, event: V): void;
  /** A listener tried to cancel a browser's event without having declared so. */
  undeclared(event: V): void;
}

export type InnerHooks = HooksOf<DomNode, DomElement, DomCharacterData, DomWindow, DomEvent>;

/** Reports an error from application code, which must not stop the caller. */
export function report(hooks: InnerHooks | undefined, error: unknown, event?: DomEvent): void {
  if (hooks) hooks.failed(error, event);
  else console.error(error);
}

export function command(element: DomElement, method: string, ...args: unknown[]): void {
  if (element.isConnected) element.ownerDocument.hooks?.command(element, method, args);
  else holdCall(element, () => command(element, method, ...args));
}
