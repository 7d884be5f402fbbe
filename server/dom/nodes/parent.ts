import { checkInsertion, checkNode, misplaced } from '../core/checks.ts';
import { childElementAt, childElementCount } from '../core/child-index.ts';
import { extrasOf, viewOf } from '../core/extras.ts';
import { build } from '../core/lazy.ts';
import { Sequence } from '../core/sequence.ts';
import {
  DOCUMENT,
  documentOf,
  type EndMarker,
  elementFrom,
  FRAGMENT,
  firstOf,
  isElement,
  isParent,
  lastOf,
  nextOf,
  previousOf,
  rootOf,
  share,
  TEXT,
} from '../core/store.ts';
import { remove, replaceAll } from '../core/tree.ts';
import { textBelow } from '../core/walk.ts';
import { findById } from '../query/attribute-index.ts';
import {
  byClassName,
  byTagName,
  byTagNameNS,
  childQuery,
  DomHTMLCollection,
  DomNodeList,
  staticList,
} from '../query/collections.ts';
import { select } from '../query/selectors.ts';
import type { DomText } from './character-data.ts';
import { type Content, gather } from './child-methods.ts';
import type { DomDocument } from './document.ts';
import type { DomElement } from './element.ts';
import { DomNode } from './node.ts';

/** What elements, fragments and documents have in common. */
export abstract class DomParent extends DomNode {
  /** The parent itself while it is bare. */
  declare endLink: EndMarker | DomParent;
  /** On a template, its content. */
  declare readonly templateContent: DomFragment | undefined;
  /** On a template's content, the template. */
  declare template: DomElement | null;

  constructor(document: DomDocument | null) {
    super(document);
    this.endLink = this;
  }

  /** These three tell a select of its options. They are called for child elements only. */
  childChanging(_child: DomElement): void {}
  childAdded(_child: DomElement): void {}
  childRemoved(_child: DomElement): void {}

  /** The children as they are now, in a new array. */
  get childArray(): DomNode[] {
    const children: DomNode[] = [];
    for (let child = this.firstChild; child; child = nextOf(child)) children.push(child);
    return children;
  }

  override get childNodes(): DomNodeList {
    // DOMPurify takes this getter from Element, and calls it on comments too.
    if (!isParent(this)) return super.childNodes;
    return viewOf(this, 'childNodes', () => {
      const all = () => {
        const extras = extrasOf(this);
        extras.childNodes ??= new Sequence(this.childArray);
        return extras.childNodes;
      };
      return new DomNodeList({
        length: () => all().length,
        at: (index) => (index === 0 ? this.firstChild : all().at(index)),
      });
    });
  }

  override get firstChild(): DomNode | null {
    build(this);
    return firstOf(this);
  }

  override get lastChild(): DomNode | null {
    build(this);
    return lastOf(this);
  }

  get children(): DomHTMLCollection {
    const source = { length: () => childElementCount(this), at: (index: number) => childElementAt(this, index) };
    return viewOf(this, 'children', () => new DomHTMLCollection(source, () => childQuery(this)));
  }

  get childElementCount(): number {
    return childElementCount(this);
  }

  get firstElementChild(): DomElement | null {
    return elementFrom(this.firstChild, nextOf);
  }

  get lastElementChild(): DomElement | null {
    return elementFrom(this.lastChild, previousOf);
  }

  override get textContent(): string | null {
    return this.nodeType === DOCUMENT ? null : textBelow(this);
  }

  override set textContent(value: string | null) {
    if (this.nodeType === DOCUMENT) return;
    const text = `${value ?? ''}`;
    replaceAll(this, text === '' ? null : documentOf(this).createTextNode(text));
  }

  append(...contents: Content[]): void {
    this.appendChild(gather(this, contents));
  }

  prepend(...contents: Content[]): void {
    this.insertBefore(gather(this, contents), this.firstChild);
  }

  replaceChildren(...contents: Content[]): void {
    const node = contents.length === 0 ? null : gather(this, contents);
    if (node) checkInsertion(this, node, null, this.nodeType === DOCUMENT ? this.childArray : undefined);
    replaceAll(this, node);
  }

  moveBefore(node: DomNode, child: DomNode | null): void {
    checkNode(node);
    if (rootOf(node) !== rootOf(this)) misplaced('moveBefore moves a node within one tree. Use insertBefore.');
    const document = documentOf(this);
    const { focused } = document;
    this.insertBefore(node, child);
    document.focused = focused;
  }

  normalize(): void {
    const parents: DomParent[] = [this];
    for (const parent of parents) {
      for (let child = parent.firstChild, next: DomNode | null; child; child = next) {
        next = nextOf(child);
        if (isElement(child)) parents.push(child);
        if (child.nodeType !== TEXT) continue;
        if (child.nodeValue === '') remove(child);
        else {
          for (; next?.nodeType === TEXT; next = nextOf(child)) {
            if (next.nodeValue) (child as DomText).appendData(next.nodeValue);
            remove(next);
          }
        }
      }
    }
  }

  querySelector(selectors: string): DomElement | null {
    return select(this, `${selectors}`, 1)[0] ?? null;
  }

  querySelectorAll(selectors: string): readonly DomElement[] {
    return staticList(select(this, `${selectors}`));
  }

  getElementsByTagName(name: string): DomHTMLCollection {
    return byTagName(this, `${name}`);
  }

  getElementsByTagNameNS(namespace: string | null, localName: string): DomHTMLCollection {
    return byTagNameNS(this, namespace || null, `${localName}`);
  }

  getElementsByClassName(names: string): DomHTMLCollection {
    return byClassName(this, `${names}`);
  }
}
share(DomParent, { templateContent: undefined, template: null });

export class DomFragment extends DomParent {
  declare ownerDocument: DomDocument;

  get nodeName(): string {
    return '#document-fragment';
  }

  copy(document: DomDocument): DomFragment {
    return new DomFragment(document);
  }

  getElementById(id: string): DomElement | null {
    return findById(this, `${id}`);
  }
}
share(DomFragment, { nodeType: FRAGMENT });
