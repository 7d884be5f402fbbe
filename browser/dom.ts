/** A node whose kind the script takes on the server's word, since checking it would only cost bytes. */
export type AnyNode = Node &
  Partial<Omit<HTMLInputElement, keyof Node> & Pick<HTMLSelectElement, 'options'> & Pick<CharacterData, 'data'>>;

export const XHTML = 'http://www.w3.org/1999/xhtml';

/** Reads a built-in property. A form's fields hide the form's own properties by name, and forms hide the document's. */
export const get = <T extends object, K extends keyof T>(node: T, key: K): T[K] =>
  Reflect.get(Object.getPrototypeOf(node), key, node);

/** Calls a built-in method, as `get` reads a property. The window holds its methods itself. */
export const call = <Result = void>(node: object, method: string, ...args: unknown[]): Result =>
  (Object.getPrototypeOf(node)[method] ?? Reflect.get(node, method)).apply(node, args);

/** A document of the page's kind in which nothing loads or runs. */
export const inert = call<Document>(document, 'cloneNode');

/** Where a node keeps its children. Asking for `content` is several times quicker than asking for the node's class. */
export const contentOf = (node: Node & { content?: unknown }): Node =>
  node.content instanceof DocumentFragment ? node.content : node;

/** Visits a node and all below it in document order, templates' content too. Any walker serves a root with no parent. */
export function walk(root: Node, visit: (node: AnyNode) => void, walker = inert.createTreeWalker(root)): void {
  walker.currentNode = root;
  for (let node: Node | null = root; node; node = walker.nextNode()) {
    visit(node);
    if (contentOf(node) !== node) for (const child of contentOf(node).childNodes) walk(child, visit);
  }
}

/** Tells the page's own scripts something, as a `domcast:` event. Returns false if one of them cancels it. */
export const announce = (target: EventTarget, name: string, detail: unknown): boolean =>
  call(target, 'dispatchEvent', new CustomEvent(`domcast:${name}`, { detail, bubbles: true, cancelable: true }));

export const listen = <E extends Event>(type: string, listener: (event: E) => void, target: object = window): void =>
  call(target, 'addEventListener', type, listener, { capture: true, passive: false });
