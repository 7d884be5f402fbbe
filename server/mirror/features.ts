import type { Attribute, Name } from '../dom/index.ts';

/** The browser module that each attribute needs. */
const ATTRIBUTE_MODULES = new Map([
  ['contenteditable', 'state'],
  ['popover', 'state'],
  ['data-domcast-widget', 'widgets'],
  ['data-domcast-clear', 'actions'],
  ['data-domcast-confirm', 'actions'],
  ['data-domcast-copy', 'actions'],
  ['data-domcast-follow', 'actions'],
  ['data-domcast-link', 'navigation'],
  ['data-domcast-dropzone', 'dropzone'],
  ['data-domcast-drag', 'drag'],
  ['data-domcast-sort', 'drag'],
]);

/** What a document has made use of so far, which decides what its browsers load and watch. */
export class Features {
  readonly modules: string[] = [];
  eventTypes: readonly string[] = [];
  /** Some element's children may belong to a widget, or to the user who edits them. */
  hasOpaque = false;

  use(module: string): void {
    if (!this.modules.includes(module)) this.modules.push(module);
  }

  watch(type: string): void {
    if (!this.eventTypes.includes(type)) this.eventTypes = this.eventTypes.concat(type);
    if (type === 'paste' || type === 'drop') this.use('transfer');
  }

  seeElement({ localName }: Name, attributes: readonly Attribute[]): void {
    if (localName === 'details' || localName === 'dialog') this.use('state');
    for (const { name, value } of attributes) this.seeAttribute(name, value);
  }

  /** The rows to come may give this attribute any value, though the first lacks it. */
  seeSlot(attribute: Name): void {
    this.seeAttribute(attribute, null);
    if (attribute.localName === 'type') this.use('state');
  }

  seeAttribute({ localName }: Name, value: string | null): void {
    const module = localName === 'type' && value?.toLowerCase() === 'file' ? 'state' : ATTRIBUTE_MODULES.get(localName);
    if (module) this.use(module);
    if (localName === 'contenteditable' || localName === 'data-domcast-ignore') this.hasOpaque = true;
  }
}
