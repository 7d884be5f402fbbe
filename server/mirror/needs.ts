import type { StandingModule } from '../../protocol/modules.ts';
import { WATCH } from '../../protocol/operations.ts';
import { type Attribute, isBuiltInEvent, isCustomName, type Name } from '../dom/index.ts';
import type { Operations } from './encode/operations.ts';
import { eventFields } from './event-fields.ts';

/** The browser module that each attribute needs. Features add their own. */
export const ATTRIBUTE_MODULES = new Map<string, StandingModule>([
  ['contenteditable', 'state'],
  ['popover', 'state'],
  ['data-domcast-allow', 'listener-options'],
  ['data-domcast-keys', 'listener-options'],
  ['data-domcast-prevent', 'listener-options'],
  ['data-domcast-stop', 'listener-options'],
  ['data-domcast-debounce', 'pace'],
  ['data-domcast-throttle', 'pace'],
]);

const PARSER_ATTRIBUTES = new Set(['autofocus', 'is', 'muted', 'shadowrootmode']);

/** Whether an input's value would be fitted to the wrong type or bounds, were its attributes set one by one. */
function isValueEarly(attributes: readonly Attribute[]): boolean {
  const names = attributes.map(({ name }) => name.localName);
  const type = attributes[names.indexOf('type')]?.value.toLowerCase();
  if (type === 'range' || type === 'color' || names.includes('multiple')) return true;
  return names.includes('value') && names.indexOf('value') < names.indexOf('type');
}

/** What a document has made use of so far, which decides what its browsers load and watch. */
export class BrowserNeeds {
  readonly modules: StandingModule[] = [];
  eventTypes: readonly string[] = [];
  /** Some element's children may belong to a widget, or to the user who edits them. */
  hasOpaque = false;
  /** An element has been seen that only a parser makes right, so new ones need the `parsed` module. */
  wantsParser = false;
  #typesTold = 0;
  #modulesTold = 0;

  /** Tells browsers of what is new since the last time. */
  announce(operations: Operations): void {
    while (this.#typesTold < this.eventTypes.length) {
      const type = this.eventTypes[this.#typesTold++]!;
      operations.add(WATCH, type, eventFields(type));
    }
    while (this.#modulesTold < this.modules.length) operations.run(this.modules[this.#modulesTold++]!);
  }

  /** A first page has been written, which tells its own viewer everything. */
  served(toOnlyViewer: boolean): void {
    // Those elements were parsed. Only new ones call for the module.
    this.wantsParser = false;
    if (!toOnlyViewer) return;
    this.#modulesTold = this.modules.length;
    this.#typesTold = this.eventTypes.length;
  }

  use(module: StandingModule): void {
    if (!this.modules.includes(module)) this.modules.push(module);
  }

  watch(type: string): void {
    if (!this.eventTypes.includes(type)) this.eventTypes = this.eventTypes.concat(type);
    if (type === 'paste' || type === 'drop') this.use('transfer');
    if (!isBuiltInEvent(type)) this.use('event-data');
  }

  seeElement(element: Name, attributes: readonly Attribute[]): void {
    const { localName } = element;
    if (isCustomName(element)) this.use('custom-controls');
    if (localName === 'script' || (localName === 'input' && isValueEarly(attributes))) this.wantsParser = true;
    if (localName === 'details' || localName === 'dialog') this.use('state');
    for (const { name, value } of attributes) this.seeAttribute(name, value);
  }

  /** The rows to come may give this attribute any value, though the first lacks it. */
  seeSlot(attribute: Name): void {
    this.seeAttribute(attribute, null);
    if (attribute.localName !== 'type') return;
    this.use('state');
    this.wantsParser = true;
  }

  seeAttribute({ localName }: Name, value: string | null): void {
    const module = localName === 'type' && value?.toLowerCase() === 'file' ? 'state' : ATTRIBUTE_MODULES.get(localName);
    if (module) this.use(module);
    if (PARSER_ATTRIBUTES.has(localName)) this.wantsParser = true;
    if (localName === 'contenteditable' || localName === 'data-domcast-ignore') this.hasOpaque = true;
  }
}
