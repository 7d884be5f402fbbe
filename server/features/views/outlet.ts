// Each view is built in an outlet element of its own, out of the page. So the old view works until the new one is
// ready, and the late work of a view that was overtaken or left cannot touch another. To browsers and to the layout,
// these elements are all one.

import { shareListeners } from '../../dom/index.ts';
import { DomcastError } from '../../errors.ts';
import type { Mirror } from '../../mirror/index.ts';
import type { TemplateSource } from '../../templates/index.ts';

export function findOutlet(layout: ParentNode | null, template: TemplateSource): HTMLElement {
  const found = layout?.querySelectorAll<HTMLElement>('[data-domcast-outlet]') ?? [];
  if (found.length === 1) return found[0]!;
  const name = typeof template === 'string' || template instanceof URL ? `The layout ${template}` : 'A layout';
  throw new DomcastError(
    'OUTLET_INVALID',
    `${name} has ${found.length} outlets. Mark one element inside its body, such as <main data-domcast-outlet></main>.`,
  );
}

const emptyCopyOf = (element: HTMLElement): HTMLElement => element.ownerDocument.importNode(element, false);

function takeChildren(element: Element): DocumentFragment {
  const children = element.ownerDocument.createDocumentFragment();
  while (element.firstChild) children.append(element.firstChild);
  return children;
}

function copyAttribute(name: string, from: Element, to: Element): void {
  const value = from.getAttribute(name);
  if (value === null) to.removeAttribute(name);
  else if (value !== to.getAttribute(name)) to.setAttribute(name, value);
}

const attributeNames = (...elements: Element[]): Set<string> =>
  new Set(elements.flatMap((element) => element.getAttributeNames()));

export class Outlet {
  /** The element that is in the layout now. */
  element: HTMLElement;
  /** Holds the layout's listeners, from the first view on. */
  #keeper: HTMLElement | undefined;
  /** What the latest root started as, which shows the attributes that its view has changed. */
  #blank: HTMLElement | undefined;

  constructor(element: HTMLElement) {
    this.element = element;
  }

  newRoot(): HTMLElement {
    this.#blank = emptyCopyOf(this.element);
    return emptyCopyOf(this.element);
  }

  /** Shows the latest root. The one before keeps its content, so that its view's late work finds what it looks for. */
  show(root: HTMLElement, mirror: Mirror): void {
    const old = this.element;
    const isFirst = !this.#keeper;
    const [leaving, coming] = [takeChildren(old), takeChildren(root)];
    for (const name of attributeNames(old, root)) {
      if (root.getAttribute(name) === this.#blank!.getAttribute(name)) copyAttribute(name, old, root);
      else copyAttribute(name, root, old);
    }
    this.#keeper ??= emptyCopyOf(old);
    if (isFirst) shareListeners(old, this.#keeper);
    shareListeners(this.#keeper, root);
    mirror.substitute(old, root);
    root.append(coming);
    this.element = root;
    if (isFirst) this.#forward(old, this.#keeper);
    else old.append(leaving);
  }

  /** The layout's mount may have kept the template's own element, which from now on acts on the one that shows. */
  #forward(original: HTMLElement, keeper: HTMLElement): void {
    const addEventListener = (...args: Parameters<Element['addEventListener']>): void => {
      keeper.addEventListener(...args);
      shareListeners(keeper, this.element);
    };
    const removeEventListener = (...args: Parameters<Element['removeEventListener']>): void => {
      for (const element of [keeper, this.element]) element.removeEventListener(...args);
    };
    const forwarder = new Proxy(keeper, {
      get: (_, name) => {
        const value: unknown = Reflect.get(this.element, name);
        return typeof value === 'function' ? value.bind(this.element) : value;
      },
      set: (_, name, value) => Reflect.set(this.element, name, value),
    });
    Object.setPrototypeOf(Object.assign(original, { addEventListener, removeEventListener }), forwarder);
  }
}
