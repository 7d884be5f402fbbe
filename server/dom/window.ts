import { DomcastError } from '../errors.ts';
import { type Extras, viewOf } from './core/extras.ts';
import { mixIn, share } from './core/store.ts';
import { currentEventIn } from './events/dispatch.ts';
import type { DomEvent } from './events/event.ts';
import { knownTypes } from './events/event-types.ts';
import { defineHandlers } from './events/listeners.ts';
import type { DomDocument } from './nodes/document.ts';
import { EventMethods } from './nodes/node.ts';
import { contextOf } from './nodes/page.ts';
import { URL_PARTS } from './nodes/reflect.ts';
import { refuseScreenMembers } from './nodes/screen.ts';

/** A window holds its document and its listeners. The constructors are shared: globals.ts puts them on the prototype. */
export class DomWindow {
  /** These three let the window stand in an event's path as a node does. */
  declare readonly wireId: number;
  declare readonly parentNode: null;
  declare readonly activate: undefined;
  readonly document: DomDocument;
  extras: Extras | undefined;

  constructor(document: DomDocument) {
    this.document = document;
  }

  get hostDocument(): DomDocument {
    return this.document;
  }

  get window(): this {
    return this;
  }

  get self(): this {
    return this;
  }

  get event(): DomEvent | undefined {
    return currentEventIn(this.document);
  }

  get location(): object {
    return viewOf(this, 'location', () => locationOf(this.document));
  }

  set location(_url: unknown) {
    refuseNavigation();
  }

  scroll(...args: unknown[]): void {
    this.scrollTo(...args);
  }

  scrollTo(...args: unknown[]): void {
    this.document.hooks?.command(this, 'scrollTo', args);
  }

  scrollBy(...args: unknown[]): void {
    this.document.hooks?.command(this, 'scrollBy', args);
  }

  focus(): void {
    this.document.hooks?.command(this, 'focus', []);
  }

  print(): void {
    this.document.hooks?.command(this, 'print', []);
  }

  blur(): void {
    this.document.hooks?.command(this, 'blur', []);
  }
}
share(DomWindow, { wireId: -1, parentNode: null });
mixIn(EventMethods, DomWindow);
defineHandlers(DomWindow, knownTypes);
refuseScreenMembers(
  DomWindow,
  'innerWidth innerHeight outerWidth outerHeight scrollX scrollY pageXOffset pageYOffset devicePixelRatio screen',
  'getComputedStyle matchMedia',
);

function refuseNavigation(): never {
  throw new DomcastError('LOCATION_READ_ONLY', 'location is read-only here. Use session.navigate or session.redirect.');
}

export class DomLocation {}

function locationOf(document: DomDocument): object {
  const href = () => contextOf(document).url.href;
  const location = { assign: refuseNavigation, replace: refuseNavigation, reload: refuseNavigation, toString: href };
  for (const part of ['href', ...URL_PARTS] as const) {
    Object.defineProperty(location, part, {
      enumerable: true,
      get: () => contextOf(document).url[part],
      set: refuseNavigation,
    });
  }
  return Object.setPrototypeOf(location, DomLocation.prototype);
}
