import { checkNode } from '../core/checks.ts';
import type { Block } from '../core/child-index.ts';
import { command } from '../core/hooks.ts';
import { build } from '../core/lazy.ts';
import { type Attribute, HTML, lowerCase, type Name, upperCase } from '../core/names.ts';
import type { Shape, SlotValue } from '../core/shape.ts';
import { DOCUMENT, ELEMENT, isElement, mixIn, nextOf, share, TEXT } from '../core/store.ts';
import { remove, replaceAll } from '../core/tree.ts';
import { parseFragment } from '../markup/parse.ts';
import { innerMarkup, outerMarkup } from '../markup/standard-writer.ts';
import { closest, matches } from '../query/selectors.ts';
import { NameParts } from './attr.ts';
import { AttributeMethods } from './attribute-methods.ts';
import { ChildMethods } from './child-methods.ts';
import type { DomDocument } from './document.ts';
import type { DomNode } from './node.ts';
import { type DomFragment, DomParent } from './parent.ts';
import { reflect, text, textOrNull, tokens } from './reflect.ts';
import { refuseScreenMembers } from './screen.ts';

export class DomElement extends DomParent {
  declare ownerDocument: DomDocument;
  declare readonly tag: Name;
  declare attrs: readonly Attribute[];
  /** The shape that gives, or gave, this element its children. */
  declare lazyShape: Shape | undefined;
  declare slotValues: SlotValue[] | undefined;
  /** Where the element is in its parent's child index, if there is one. */
  declare block: Block | undefined;
  declare getAttributeNode: AttributeMethods['getAttributeNode'];
  declare getAttributeNodeNS: AttributeMethods['getAttributeNodeNS'];

  constructor(document: DomDocument, name: Name, attributes: readonly Attribute[]) {
    super(document);
    this.tag = name;
    this.attrs = attributes;
    this.lazyShape = undefined;
    this.slotValues = undefined;
    this.block = undefined;
  }

  /** These two let a control keep its state in step with its attributes. */
  attributeChanging(_name: Name): void {}
  attributeChanged(_localName: string, _oldValue: string | null, _value: string | null): void {}

  get nodeName(): string {
    const { namespaceURI, qualifiedName } = this.tag;
    return namespaceURI === HTML && this.ownerDocument.isHtml ? upperCase(qualifiedName) : qualifiedName;
  }

  get tagName(): string {
    return this.nodeName;
  }

  copy(document: DomDocument): DomElement {
    return new (this.constructor as typeof DomElement)(document, this.tag, this.attrs);
  }

  matches(selectors: string): boolean {
    return matches(this, `${selectors}`);
  }

  webkitMatchesSelector(selectors: string): boolean {
    return this.matches(selectors);
  }

  closest(selectors: string): DomElement | null {
    return closest(this, `${selectors}`);
  }

  get innerHTML(): string {
    return innerMarkup(this);
  }

  set innerHTML(markup: string | null) {
    const fragment = markup === null || markup === '' ? null : parseFragment(`${markup}`, this);
    build(this);
    replaceAll(this.templateContent ?? this, fragment);
  }

  get outerHTML(): string {
    return outerMarkup(this);
  }

  set outerHTML(markup: string | null) {
    if (!this.parentNode) return;
    const { previousSibling, nextSibling } = this;
    this.parentNode.replaceChild(parseIn(this.parentNode, markup ?? ''), this);
    // Chromium joins the text at both seams, though the standard does not ask for it.
    joinWithNext(nextSibling?.previousSibling);
    joinWithNext(previousSibling);
  }

  insertAdjacentElement(where: string, element: DomElement): DomNode | null {
    checkNode(element);
    if (!isElement(element)) throw new TypeError('insertAdjacentElement needs an element.');
    const [parent, before] = adjacent(this, where);
    return parent?.insertBefore(element, before) ?? null;
  }

  insertAdjacentText(where: string, data: string): void {
    const [parent, before] = adjacent(this, where);
    parent?.insertBefore(this.ownerDocument.createTextNode(data), before);
  }

  insertAdjacentHTML(where: string, markup: string): void {
    const [parent, before] = adjacent(this, where);
    const fragment = parseIn(parent, markup);
    parent!.insertBefore(fragment, before);
  }

  scrollIntoView(...args: unknown[]): void {
    command(this, 'scrollIntoView', ...args);
  }

  scroll(...args: unknown[]): void {
    command(this, 'scrollTo', ...args);
  }

  scrollTo(...args: unknown[]): void {
    command(this, 'scrollTo', ...args);
  }

  scrollBy(...args: unknown[]): void {
    command(this, 'scrollBy', ...args);
  }

  set scrollTop(top: number) {
    this.scrollTo({ top });
  }

  set scrollLeft(left: number) {
    this.scrollTo({ left });
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const markup = outerMarkup(this);
    return markup.length > 200 ? `${markup.slice(0, 200)}…` : markup;
  }
}

function joinWithNext(node: DomNode | null | undefined): void {
  const next = node?.nextSibling;
  if (node?.nodeType !== TEXT || next?.nodeType !== TEXT) return;
  node.nodeValue += next.nodeValue!;
  remove(next);
}

function adjacent(element: DomElement, where: string): [parent: DomParent | null, before: DomNode | null] {
  switch (lowerCase(`${where}`)) {
    case 'beforebegin':
      return [element.parentNode, element];
    case 'afterbegin':
      return [element, element.firstChild];
    case 'beforeend':
      return [element, null];
    case 'afterend':
      return [element.parentNode, nextOf(element)];
  }
  throw new DOMException(`"${where}" is not beforebegin, afterbegin, beforeend or afterend.`, 'SyntaxError');
}

function parseIn(parent: DomParent | null, markup: string): DomFragment {
  if (!parent || parent.nodeType === DOCUMENT) {
    throw new DOMException('The element has no parent element to take the markup.', 'NoModificationAllowedError');
  }
  const usable = isElement(parent) && parent.nodeName !== 'HTML';
  return parseFragment(`${markup}`, usable ? parent : parent.hostDocument.createElement('body'));
}

const ARIA =
  'Atomic AutoComplete Busy Checked ColCount ColIndex ColSpan Current Description Disabled Expanded HasPopup Hidden ' +
  'Invalid KeyShortcuts Label Level Live Modal MultiLine MultiSelectable Orientation Placeholder PosInSet Pressed ' +
  'ReadOnly Relevant Required RoleDescription RowCount RowIndex RowSpan Selected SetSize Sort ValueMax ValueMin ' +
  'ValueNow ValueText';

share(DomElement, { nodeType: ELEMENT, shadowRoot: null });
for (const methods of [NameParts, ChildMethods, AttributeMethods]) mixIn(methods, DomElement);
reflect(DomElement, {
  'id slot className=class': text,
  'classList=class part': tokens,
  [`role ${ARIA.replace(/\w+/g, (name) => `aria${name}=aria-${name.toLowerCase()}`)}`]: textOrNull,
});
refuseScreenMembers(
  DomElement,
  'clientTop clientLeft clientWidth clientHeight scrollTop scrollLeft scrollWidth scrollHeight ' +
    'offsetTop offsetLeft offsetWidth offsetHeight offsetParent',
  'getBoundingClientRect getClientRects checkVisibility computedStyleMap',
);
