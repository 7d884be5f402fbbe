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
  SHOW_ENTITY_REFERENCE: 0x10,
  SHOW_ENTITY: 0x20,
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  SHOW_COMMENT: 0x80,
  SHOW_DOCUMENT: 0x100,
  SHOW_DOCUMENT_TYPE: 0x200,
  SHOW_DOCUMENT_FRAGMENT: 0x400,
  SHOW_NOTATION: 0x800,
});

/** The links to follow in one direction. */
const FORWARD = { child: 'firstChild', sibling: 'nextSibling' } as const;
const BACKWARD = { child: 'lastChild', sibling: 'previousSibling' } as const;
type Way = typeof FORWARD | typeof BACKWARD;

/** These differ for a verdict that is none of the three, such as `false`. */
const isSkipped = (verdict: number) => verdict === SKIP;
const isNotRejected = (verdict: number) => verdict !== REJECT;

/** What a tree walker and a node iterator share. */
export class Traverser {
  readonly #root: DomNode;
  readonly #whatToShow: number;
  readonly #filter: Acceptor;
  #isFiltering = false;

  constructor(root: DomNode, whatToShow: number = NodeFilter.SHOW_ALL, filter: Acceptor = null) {
    checkNode(root);
    if (typeof filter !== 'object' && typeof filter !== 'function') {
      throw new TypeError('The filter must be a function, or an object with an acceptNode method.');
    }
    this.#root = root;
    this.#whatToShow = whatToShow >>> 0;
    this.#filter = filter;
  }

  get root(): DomNode {
    return this.#root;
  }

  get whatToShow(): number {
    return this.#whatToShow;
  }

  get filter(): Acceptor {
    return this.#filter;
  }

  protected judge(node: DomNode): number {
    const filter = this.#filter;
    if (this.#isFiltering) throw new DOMException('A filter cannot move what it filters for.', 'InvalidStateError');
    if (!(this.#whatToShow & (1 << (node.nodeType - 1)))) return SKIP;
    if (!filter) return ACCEPT;
    this.#isFiltering = true;
    try {
      // The verdict is an unsigned short.
      return (typeof filter === 'function' ? filter(node) : filter.acceptNode(node)) & 0xffff;
    } finally {
      this.#isFiltering = false;
    }
  }
}

export class DomTreeWalker extends Traverser {
  #current = this.root;

  get currentNode(): DomNode {
    return this.#current;
  }

  set currentNode(node: DomNode) {
    checkNode(node);
    this.#current = node;
  }

  parentNode(): DomNode | null {
    for (let node = this.#above(this.#current); node; node = this.#above(node)) {
      if (this.judge(node) === ACCEPT) return this.#moveTo(node);
    }
    return null;
  }

  firstChild(): DomNode | null {
    return this.#moveTo(this.#scan(this.#current.firstChild, FORWARD, isSkipped));
  }

  lastChild(): DomNode | null {
    return this.#moveTo(this.#scan(this.#current.lastChild, BACKWARD, isSkipped));
  }

  nextSibling(): DomNode | null {
    return this.#sibling(FORWARD);
  }

  previousSibling(): DomNode | null {
    return this.#sibling(BACKWARD);
  }

  nextNode(): DomNode | null {
    let found = this.#scan(this.#current.firstChild, FORWARD);
    for (let node: DomNode | null = this.#current; !found && node && node !== this.root; node = node.parentNode) {
      found = this.#scan(node.nextSibling, FORWARD);
    }
    return this.#moveTo(found);
  }

  previousNode(): DomNode | null {
    for (let node: DomNode | null = this.#current; node && node !== this.root; ) {
      let verdict: number;
      if (node.previousSibling) {
        node = node.previousSibling as DomNode;
        for (verdict = this.judge(node); verdict !== REJECT && node.lastChild; verdict = this.judge(node)) {
          node = node.lastChild as DomNode;
        }
      } else {
        node = node.parentNode;
        verdict = node ? this.judge(node) : REJECT;
      }
      if (verdict === ACCEPT) return this.#moveTo(node);
    }
    return null;
  }

  #sibling(way: Way): DomNode | null {
    for (let node: DomNode | null = this.#current; node && node !== this.root; node = node.parentNode) {
      if (node !== this.#current && this.judge(node) === ACCEPT) break;
      const found = this.#scan(node[way.sibling], way);
      if (found) return this.#moveTo(found);
    }
    return null;
  }

  /** The first accepted node from `start` on among its siblings, looking inside those that `enters` allows. */
  #scan(start: DomNode | null, way: Way, enters = isNotRejected): DomNode | null {
    for (let node = start; node; node = node[way.sibling]) {
      const verdict = this.judge(node);
      const found = verdict === ACCEPT ? node : enters(verdict) ? this.#scan(node[way.child], way, enters) : null;
      if (found) return found;
    }
    return null;
  }

  #above(node: DomNode): DomNode | null {
    return node === this.root ? null : node.parentNode;
  }

  #moveTo(node: DomNode | null): DomNode | null {
    if (node) this.#current = node;
    return node;
  }
}
