// A copy of a live document without its secrets. Watchers are served the copy, so a secret is never in their frames.

import {
  contentOf,
  HTML,
  isElement,
  isHtml,
  isNode,
  listenersOf,
  openStateOf,
  parentOf,
  propertiesOf,
  readControl,
  setProperties,
  wasPassword,
  windowOf,
} from '../../dom/index.ts';
import type { CommitObserver } from '../../mirror/index.ts';

const isPrivate = (node: Node): boolean => isElement(node) && node.hasAttribute('data-domcast-private');

const mayHoldPassword = (input: HTMLInputElement): boolean =>
  input.type === 'password' ||
  wasPassword(input) ||
  /password|one-time-code/i.test(input.getAttribute('autocomplete') ?? '');

/** A hidden field shows nothing, and often holds a token. */
const isSecretField = (node: Node): boolean =>
  isHtml(node, 'input') && (node.type === 'hidden' || mayHoldPassword(node));

const isWithheld = (node: Node): boolean => isPrivate(node) || isSecretField(node);

/** What the empty stand-in for a withheld element keeps, so that the page around it holds its shape. */
const STAND_IN_ATTRIBUTES = new Set(['class', 'type', 'hidden', 'data-domcast-private']);

/** This would change a watcher's own address, and so lose the invitation. */
const OWNER_ONLY = 'data-domcast-link';

const nothing = (): void => {};

export class Projection implements CommitObserver {
  readonly #source: Document;
  readonly #copy: Document;
  readonly #control: boolean;
  readonly #copies = new WeakMap<Node, Node>();
  readonly #sources = new WeakMap<Node, Node>();
  readonly #standIns = new WeakSet<Node>();
  /** A dialog or a popover can only be opened once its copy is in the document. */
  readonly #unopened: [element: Element, copy: Element][] = [];
  readonly #listening = new WeakMap<Node | Window, AbortController>();

  constructor(source: Document, copy: Document, control: boolean) {
    this.#source = source;
    this.#copy = copy;
    this.#control = control;
    this.#copies.set(source, copy);
    this.#sources.set(copy, source);
    copy.replaceChildren();
    this.childrenChanged(source);
    for (const target of [source, windowOf(source)]) this.listenersChanged(target);
    // A form or a link must not take the watcher's own browser anywhere.
    copy.addEventListener('submit', nothing);
  }

  /** The node that watchers see for this one, if they may see it. */
  copyOf(node: Node): Node | undefined {
    const copy = this.#copies.get(node);
    return copy?.isConnected && !this.#standIns.has(copy) ? copy : undefined;
  }

  /** The owner's node that a watcher's stands for, unless it is withheld by now. */
  sourceOf(copy: Node | undefined): Node | undefined {
    const source = copy && this.#sources.get(copy);
    for (let node = source ?? null; node; node = parentOf(node)) if (isWithheld(node)) return undefined;
    return source;
  }

  /** Nothing tells of changes to a node while it is out of the document, so its copy is of no more use. */
  nodeLeft(node: Node): void {
    this.#copies.delete(node);
  }

  childrenChanged(parent: Node): void {
    const copy = this.#copies.get(parent);
    if (!copy || this.#standIns.has(copy)) return;
    const wanted = [...contentOf(parent).childNodes].map((child) => this.#copyAfresh(child, copy));
    const container = contentOf(copy);
    const keep = new Set(wanted);
    for (const child of [...container.childNodes]) if (!keep.has(child)) child.remove();
    let cursor: Node | null = container.firstChild;
    for (const child of wanted) {
      // One node that has gone further down must not make all those that it passed move.
      if (child === cursor || child === cursor?.nextSibling) cursor = child.nextSibling;
      else container.insertBefore(child, cursor);
    }
    for (const [element, shown] of this.#unopened.splice(0)) if (shown.isConnected) copyOpenState(element, shown);
  }

  nodeChanged(node: Node): void {
    const copy = this.#copies.get(node);
    const parent = parentOf(node);
    if (
      !copy ||
      this.#standIns.has(copy) !== isWithheld(node) ||
      parentOf(copy) !== (parent && this.#copies.get(parent))
    ) {
      if (parent) this.childrenChanged(parent);
    } else if (isElement(node) && isElement(copy)) {
      this.#copyAttributes(node, copy);
    } else if (copy.nodeValue !== node.nodeValue) {
      copy.nodeValue = node.nodeValue;
    }
  }

  controlChanged(element: Element): void {
    this.nodeChanged(element);
    const copy = this.#copies.get(element);
    if (!isElement(copy) || this.#standIns.has(copy)) return;
    if (element.hasAttribute('contenteditable')) this.childrenChanged(element);
    this.#copyValue(element, copy);
    if (copy.isConnected) copyOpenState(element, copy);
  }

  listenersChanged(target: Node | Window): void {
    const copy = isNode(target) ? this.#copies.get(target) : windowOf(this.#copy);
    if (!this.#control || !copy || (isNode(copy) && this.#standIns.has(copy))) return;
    this.#listening.get(copy)?.abort();
    const listeners = listenersOf(target);
    if (listeners.length === 0) return;
    const controller = new AbortController();
    this.#listening.set(copy, controller);
    // These only make the watcher's browser send its events. The owner's listeners are the ones that run.
    for (const { type, pace, keys, ...options } of listeners) {
      copy.addEventListener(type, () => {}, {
        capture: options.capture,
        preventDefault: options.preventDefault,
        stopPropagation: options.stopPropagation,
        signal: controller.signal,
        ...(pace > 0 && { debounce: pace }),
        ...(pace < 0 && { throttle: -pace }),
        ...(keys && { keys: [...keys] }),
      });
    }
  }

  /** A node that has come from elsewhere may have changed while nobody followed it, so it is copied anew. */
  #copyAfresh(node: Node, parent: Node): Node {
    const known = this.#copies.get(node);
    if (known && parentOf(known) === parent && this.#standIns.has(known) === isWithheld(node)) return known;

    const withheld = isWithheld(node);
    const copy = isElement(node) ? this.#createElement(node) : this.#copy.importNode(node);
    this.#copies.set(node, copy);
    this.#sources.set(copy, node);
    if (withheld) this.#standIns.add(copy);
    if (!isElement(node) || !isElement(copy)) return copy;
    this.#copyAttributes(node, copy);
    if (withheld) return copy;
    for (const child of contentOf(node).childNodes) contentOf(copy).appendChild(this.#copyAfresh(child, copy));
    this.#copyValue(node, copy);
    this.listenersChanged(node);
    if (isHtml(copy, 'a')) copy.addEventListener('click', nothing, { preventDefault: true });
    if (openStateOf(node)) this.#unopened.push([node, copy]);
    return copy;
  }

  #createElement({ namespaceURI, prefix, localName }: Element): Element {
    const isPlain = this.#source.contentType === 'text/html' && namespaceURI === HTML && !prefix;
    return isPlain
      ? this.#copy.createElement(localName)
      : this.#copy.createElementNS(namespaceURI, prefix ? `${prefix}:${localName}` : localName);
  }

  #copyAttributes(element: Element, copy: Element): void {
    const standIn = this.#standIns.has(copy);
    // Whether a dialog is open is copied with its state, which also says whether it is modal.
    const isCopied = (name: string): boolean =>
      standIn ? STAND_IN_ATTRIBUTES.has(name) : name !== OWNER_ONLY && !(name === 'open' && isHtml(copy, 'dialog'));
    for (const attribute of [...copy.attributes]) {
      if (isCopied(attribute.name) && !element.hasAttributeNS(attribute.namespaceURI, attribute.localName))
        copy.removeAttributeNode(attribute);
    }
    for (const attribute of element.attributes) {
      if (
        !isCopied(attribute.name) ||
        copy.getAttributeNS(attribute.namespaceURI, attribute.localName) === attribute.value
      )
        continue;
      copy.setAttributeNodeNS(this.#copy.importNode(attribute));
    }
    if (standIn && 'disabled' in copy) copy.disabled = true;
  }

  #copyValue(element: Element, copy: Element): void {
    setProperties(copy, propertiesOf(element));
    const state = readControl(element);
    if (isHtml(copy, 'select') && typeof state === 'object') {
      const chosen = new Set(state.map((option) => this.#copies.get(option)));
      copy.selectedIndex = -1;
      for (const option of copy.options) if (chosen.has(option)) option.selected = true;
    } else if (isHtml(copy, 'input') && typeof state === 'boolean') {
      copy.checked = state;
    } else if ((isHtml(copy, 'input') || isHtml(copy, 'textarea')) && typeof state === 'string') {
      if (copy.value !== state || copy.isConnected) copy.value = state;
    }
  }
}

function copyOpenState(element: Element, copy: Element): void {
  const state = openStateOf(element);
  if (state === undefined || state === openStateOf(copy)) return;
  if (isHtml(copy, 'dialog') && !copy.hasAttribute('popover')) {
    copy.close();
    if (state === 2) copy.showModal();
    else if (state === 1) copy.show();
  } else if ('togglePopover' in copy && typeof copy.togglePopover === 'function' && copy.hasAttribute('popover')) {
    copy.togglePopover(state === 1);
  }
}
