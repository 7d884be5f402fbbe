import { checkNode } from '../core/checks.ts';
import type { DomNode } from './node.ts';

export type Acceptor = ((node: DomNode) => number) | { acceptNode(node: DomNode): number } | null;

const ACCEPT = 1;
const REJECT = 2;
const SKIP = 3;

export const NodeFilter = Object.freeze({
  FILTER_ACCEPT: ACCEPT,
  FILTER_REJECT: REJECT,
  FILTER_SKIP: SKIP,
  SHOW_ALL: 0xffffffff,
  SHOW_ELEMENT: 0x1,
  SHOW_ATTRIBUTE: 0x2,
  SHOW_TEXT: 0x4,
  SHOW_CDATA_SECTION: 0x8,
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  SHOW_COMMENT: 0x80,
  SHOW_DOCUMENT: 0x100,
  SHOW_DOCUMENT_TYPE: 0x200,
  SHOW_DOCUMENT_FRAGMENT: 0x400,
});

/** The links to follow in one direction. */
const FORWARD = { child: 'firstChild', sibling: 'nextSibling' } as const;
const BACKWARD = { child: 'lastChild', sibling: 'previousSibling' } as const;
type Way = typeof FORWARD | typeof BACKWARD;

export class DomTreeWalker {
  readonly root: DomNode;
  readonly whatToShow: number;
  readonly filter: Acceptor;
  currentNode: DomNode;

  constructor(root: DomNode, whatToShow: number, filter: Acceptor) {
    checkNode(root);
    this.root = root;
    this.whatToShow = whatToShow >>> 0;
    this.filter = filter;
    this.currentNode = root;
  }

  parentNode(): DomNode | null {
    for (let node = this.#above(this.currentNode); node; node = this.#above(node)) {
      if (this.#judge(node) === ACCEPT) return this.#moveTo(node);
    }
    return null;
  }

  firstChild(): DomNode | null {
    return this.#moveTo(this.#scan(this.currentNode.firstChild, FORWARD));
  }

  lastChild(): DomNode | null {
    return this.#moveTo(this.#scan(this.currentNode.lastChild, BACKWARD));
  }

  nextSibling(): DomNode | null {
    return this.#sibling(FORWARD);
  }

  previousSibling(): DomNode | null {
    return this.#sibling(BACKWARD);
  }

  nextNode(): DomNode | null {
    let found = this.#scan(this.currentNode.firstChild, FORWARD);
    for (let node: DomNode | null = this.currentNode; !found && node && node !== this.root; node = node.parentNode) {
      found = this.#scan(node.nextSibling, FORWARD);
    }
    return this.#moveTo(found);
  }

  previousNode(): DomNode | null {
    for (let node: DomNode | null = this.currentNode; node && node !== this.root; ) {
      let verdict: number;
      if (node.previousSibling) {
        node = node.previousSibling as DomNode;
        for (verdict = this.#judge(node); verdict !== REJECT && node.lastChild; verdict = this.#judge(node)) {
          node = node.lastChild as DomNode;
        }
      } else {
        node = node.parentNode;
        verdict = node ? this.#judge(node) : REJECT;
      }
      if (verdict === ACCEPT) return this.#moveTo(node);
    }
    return null;
  }

  #sibling(way: Way): DomNode | null {
    for (let node: DomNode | null = this.currentNode; node && node !== this.root; node = node.parentNode) {
      if (node !== this.currentNode && this.#judge(node) === ACCEPT) break;
      const found = this.#scan(node[way.sibling], way);
      if (found) return this.#moveTo(found);
    }
    return null;
  }

  /** The first accepted node from `start` on among its siblings, looking inside those that are skipped. */
  #scan(start: DomNode | null, way: Way): DomNode | null {
    for (let node = start; node; node = node[way.sibling]) {
      const verdict = this.#judge(node);
      const found = verdict === ACCEPT ? node : verdict === REJECT ? null : this.#scan(node[way.child], way);
      if (found) return found;
    }
    return null;
  }

  #above(node: DomNode): DomNode | null {
    return node === this.root ? null : node.parentNode;
  }

  #judge(node: DomNode): number {
    const { filter } = this;
    if (!(this.whatToShow & (1 << (node.nodeType - 1)))) return SKIP;
    return filter ? Number(typeof filter === 'function' ? filter(node) : filter.acceptNode(node)) : ACCEPT;
  }

  #moveTo(node: DomNode | null): DomNode | null {
    if (node) this.currentNode = node;
    return node;
  }
}
