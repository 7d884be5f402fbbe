import { checkNewElement } from './checks.ts';
import { requireChild, requireGap } from './children.ts';
import { ElementListBase } from './list-base.ts';

/** A list with no pattern: its items are the parent's child elements, and new ones come ready made. */
export class ElementListFree extends ElementListBase {
  addElement<E extends Element>(element: E): E {
    checkNewElement(element, this.parent);
    return this.parent.appendChild(element);
  }

  insertElementAt<E extends Element>(index: number, element: E): E {
    const next = requireGap('index', this.parent, index);
    checkNewElement(element, this.parent);
    return this.parent.insertBefore(element, next);
  }

  /** Returns the item that it replaces. */
  setElementAt(index: number, element: Element): Element {
    const former = requireChild('index', this.parent, index);
    if (element === former) return former;
    checkNewElement(element, this.parent);
    return this.parent.replaceChild(element, former);
  }
}
