import { addCursor, type Cursor } from '../core/cursors.ts';
import type { DomNode } from './node.ts';
import { type Acceptor, NodeFilter, Traverser } from './traversal.ts';

/** A place just before or just after a node, in document order. */
interface Place {
  node: DomNode;
  isBefore: boolean;
}

/** The first node that follows `start` and all that it holds. */
function after(start: DomNode, root: DomNode): DomNode | null {
  for (let node: DomNode | null = start; node && node !== root; node = node.parentNode) {
    if (node.nextSibling) return node.nextSibling;
  }
  return null;
}

function preceding(start: DomNode): DomNode | null {
  let node = start.previousSibling;
  while (node?.lastChild) node = node.lastChild;
  return node ?? start.parentNode;
}

export class DomNodeIterator extends Traverser {
  #reference: Place;
  /** The place that the filter is being asked about. The filter may remove its node. */
  #candidate: Place | undefined;
  readonly #cursor: Cursor = {
    leaving: (node) => {
      for (const place of [this.#reference, this.#candidate]) {
        if (!place || !node.contains(place.node)) continue;
        const next = place.isBefore ? after(node, this.root) : null;
        place.node = next ?? preceding(node)!;
        place.isBefore = next !== null;
      }
    },
  };

  constructor(root: DomNode, whatToShow?: number, filter?: Acceptor) {
    super(root, whatToShow, filter);
    this.#reference = { node: root, isBefore: true };
    addCursor(root, this.#cursor);
  }

  get referenceNode(): DomNode {
    return this.#reference.node;
  }

  get pointerBeforeReferenceNode(): boolean {
    return this.#reference.isBefore;
  }

  nextNode(): DomNode | null {
    return this.#move(false, (node) => node.firstChild ?? after(node, this.root));
  }

  previousNode(): DomNode | null {
    return this.#move(true, (node) => (node === this.root ? null : preceding(node)));
  }

  /** The standard has this do nothing. */
  detach(): void {}

  #move(isBackward: boolean, step: (node: DomNode) => DomNode | null): DomNode | null {
    const outer = this.#candidate;
    const place = { ...this.#reference };
    this.#candidate = place;
    try {
      while (true) {
        const node = place.isBefore === isBackward ? step(place.node) : place.node;
        if (!node) return null;
        place.node = node;
        place.isBefore = isBackward;
        if (this.judge(node) !== NodeFilter.FILTER_ACCEPT) continue;
        this.#reference = place;
        return node;
      }
    } finally {
      this.#candidate = outer;
    }
  }
}
