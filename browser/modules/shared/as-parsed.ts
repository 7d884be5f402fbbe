// What a parser does for an element, and `createElement` or `cloneNode` does not.

import { call, get, inert } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { register } from './core.ts';
import { attributeOf } from './elements.ts';

/** A value is fitted to an input's type and bounds as each is set, so these two come last. */
const LAST = ['type', 'value'];

/** An element is of the class that `is` names only if it was created so. */
function remake(item: ServerNode, plain: HTMLElement): void {
  const is = attributeOf(plain, 'is');
  const element = inert.createElement(get(plain, 'localName'), is ? { is } : undefined);
  const attributes = [...get(plain, 'attributes')].sort((a, b) => LAST.indexOf(a.name) - LAST.indexOf(b.name));
  for (const attribute of attributes) call(element, 'setAttributeNode', attribute.cloneNode());
  if (!is && Reflect.get(element, 'value') === Reflect.get(plain, 'value')) return;
  call(element, 'append', ...get(plain, 'childNodes'));
  call(plain, 'replaceWith', element);
  register(element, item.id, item);
}

function attachShadow(host: Node | undefined, template: HTMLTemplateElement, mode: ShadowRootMode): void {
  if (!(host instanceof Element) || host.shadowRoot) return;
  const has = (option: string): boolean => template.hasAttribute(`shadowroot${option}`);
  try {
    const options = {
      delegatesFocus: has('delegatesfocus'),
      clonable: has('clonable'),
      serializable: has('serializable'),
    };
    const root = host.attachShadow({ mode, ...options });
    root.append(template.content.cloneNode(true));
    // A custom element that asks for a shadow root of its own is given the declared one, emptied.
    host.attachShadow = () => {
      root.replaceChildren();
      return root;
    };
  } catch {
    // This element can have no shadow root, and a parser too would leave the template as it is.
  }
}

function isTypingIn(element: Element | null): boolean {
  if (element?.shadowRoot) return isTypingIn(element.shadowRoot.activeElement);
  if (element instanceof HTMLInputElement) return !/^(button|submit|reset|image|checkbox|radio)$/.test(element.type);
  return !!element && call(element, 'matches', 'textarea, select, iframe, :read-write');
}

/** A browser heeds `autofocus` only once in a page's life. Of several new elements, the first gets the focus. */
function focusSoon(element: HTMLElement): void {
  const before = get(document, 'activeElement');
  queueMicrotask(() => {
    const active = get(document, 'activeElement');
    if (active === document.body || (active === before && !isTypingIn(active))) call(element, 'focus');
  });
}

/** For a new node that has its children and its place on the server, and is not yet in the page. */
export function makeAsParsed(item: ServerNode): void {
  const plain: Node = item.node;
  if (plain instanceof HTMLElement && (attributeOf(plain, 'is') || plain.localName === 'input')) remake(item, plain);
  const element: Node = item.node;
  if (!(element instanceof HTMLElement)) return;
  const mode = attributeOf(element, 'shadowrootmode')?.toLowerCase();
  const has = (name: string): boolean => attributeOf(element, name) !== null;
  if (element instanceof HTMLTemplateElement && (mode === 'open' || mode === 'closed')) {
    attachShadow(item.parent?.node, element, mode);
  }
  if (has('muted') && element instanceof HTMLMediaElement) element.muted = true;
  if (get(element, 'localName') === 'script' && !has('async')) Object.assign(element, { async: false });
  if (has('autofocus')) focusSoon(element);
}
