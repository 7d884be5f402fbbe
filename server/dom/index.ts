/**
 * The server's DOM, as the rest of domcast sees it. Inside this folder nodes have classes of their own. Here they take
 * on TypeScript's standard DOM types, which is why every export is a cast.
 */
import './globals.ts';
import './rare-properties.ts';
import * as checks from './core/checks.ts';
import * as childIndex from './core/child-index.ts';
import type { HooksOf } from './core/hooks.ts';
import { type Attribute, isHtmlName, type Name } from './core/names.ts';
import * as runs from './core/run.ts';
import type { Shape, SlotValue } from './core/shape.ts';
import * as shapes from './core/shape-of.ts';
import * as slots from './core/slots.ts';
import * as stamps from './core/stamp.ts';
import { DOCUMENT, documentOf, ELEMENT, TEXT } from './core/store.ts';
import * as walking from './core/walk.ts';
import * as documents from './documents.ts';
import * as dispatch from './events/dispatch.ts';
import * as listeners from './events/listeners.ts';
import type { CustomData } from './html/control-data.ts';
import * as controls from './html/controls.ts';
import * as customs from './html/custom-element.ts';
import * as owner from './html/form-owner.ts';
import * as passwords from './html/former-passwords.ts';
import * as open from './html/open-state.ts';
import * as properties from './html/properties.ts';
import * as parsing from './markup/parse.ts';
import * as writing from './markup/serialize.ts';
import type { DomDocument } from './nodes/document.ts';
import type { DomElement } from './nodes/element.ts';
import type { DomNode } from './nodes/node.ts';
import type { DocumentContext } from './nodes/page.ts';

export { type Attribute, HTML, MATHML, type Name, nameOf, SVG, sameName } from './core/names.ts';
export type { Shape, Slot, SlotValue } from './core/shape.ts';
export { isBuiltInEvent } from './events/event-types.ts';
export { borrowControls, type CustomData } from './html/control-data.ts';
export { isCustomName, likelyEntries } from './html/custom-element.ts';
export type { DocumentContext } from './nodes/page.ts';
export { parseXmlContent } from './xml/index.ts';

export type TreeVisitor = walking.TreeVisitorOf<Node, Element>;
export type DocumentHooks = HooksOf<Node, Element, CharacterData, Window, Event>;
/** The value of an input or textarea, the checkedness of a checkbox or radio, or a select's chosen options. */
export type ControlState = string | boolean | readonly HTMLOptionElement[];

const typed = <T>(value: unknown): T => value as T;
const inner = (node: Node): DomNode => node as unknown as DomNode;
const innerElement = (element: Element): DomElement => element as unknown as DomElement;
const innerDocument = (document: Document): DomDocument => document as unknown as DomDocument;

// Nodes

export const isNode: (value: unknown) => value is Node = typed(checks.isNode);
export const isElement = (value: unknown): value is Element => isNode(value) && value.nodeType === ELEMENT;
export const isText = (value: unknown): value is Text => isNode(value) && value.nodeType === TEXT;
export const isDocument = (value: unknown): value is Document => isNode(value) && value.nodeType === DOCUMENT;

export function isHtml<K extends keyof HTMLElementTagNameMap>(
  value: unknown,
  name: K,
): value is HTMLElementTagNameMap[K] {
  return isElement(value) && isHtmlName(innerElement(value).tag, name);
}

export const elementNameOf = (element: Element): Name => innerElement(element).tag;
export const attributesOf = (element: Element): readonly Attribute[] => innerElement(element).attrs;

/** The parent node, or the template for a child of its content. */
export function parentOf(node: Node): Node | null {
  const parent = inner(node).parentNode;
  return typed(parent?.template ?? parent);
}

/** A template's content, or else the node itself. */
export const contentOf = (node: Node): Node => (isHtml(node, 'template') ? node.content : node);

export const childElements: (parent: Node) => Element[] = typed(childIndex.childElements);
export const childElementAt: (parent: Node, index: number) => Element | null = typed(childIndex.childElementAt);
export const childElementIndex: (element: Element) => number = typed(childIndex.childElementIndex);

// Documents and markup

/** A document with no browser attached. Bytes are decoded as a browser decodes a file. */
export const parseDocument: (source: string | Uint8Array, options?: { type?: 'html' | 'xml' }) => Document = typed(
  documents.parseDocument,
);
/** `parseDocument`, with limits and with a file name for the messages. */
export const parseSource: (source: string | Uint8Array, options: documents.DocumentOptions) => Document = typed(
  documents.parseDocument,
);

/** Parses markup as the content of `context`, for the same document. */
export function parseFragment(source: string, context: Element, options: parsing.ParseOptions = {}): DocumentFragment {
  parsing.checkSize(source, options);
  return typed(parsing.parseFragment(source, innerElement(context), options));
}

/** A node's markup, in which no text or attribute can be read as other markup. */
export const serialize: (node: Node) => string = typed(writing.serialize);

export type MarkupWriter = TreeVisitor & { text: string; readonly exact: boolean };
export const MarkupWriter: new (document: Document) => MarkupWriter = typed(writing.MarkupWriter);

export const freezeDocument: (document: Document) => () => Document = typed(documents.freezeDocument);
export const windowOf = (document: Document): Window & typeof globalThis => document.defaultView!;

export function setDocumentContext(document: Document, context: DocumentContext): void {
  innerDocument(document).context = context;
}

// Reading without building

export const walk: (node: Node, visitor: TreeVisitor) => void = typed(walking.walk);
export const eachBuilt: (node: Node, each: (node: Node) => void) => void = typed(walking.eachBuilt);

// Shapes and lazy elements

export const shapeOf: (element: Element, places?: readonly { node: Node; attribute?: Name | undefined }[]) => Shape =
  typed(shapes.shapeOf);
/** The first of `values` fill the slots, and so are slot values. The rest are the caller's own. */
export const stamp: (shape: Shape, document: Document, values: unknown[]) => Element = typed(stamps.stamp);
export const fillSlot: (root: Element, index: number, value: SlotValue) => void = typed(
  passwords.fillSlotKeepingPasswords,
);
export const slotValue: (root: Element, index: number) => SlotValue = typed(slots.slotValue);
export const slotNode: (root: Element, index: number) => Node | undefined = typed(slots.slotNode);
export const lazyShapeOf: (element: Element) => Shape | undefined = typed(slots.lazyShapeOf);
/** Whoever stamped the element filled this array, and so knows with what. */
export const stampedValuesOf = <T = unknown>(root: Element): T[] | undefined => typed(innerElement(root).slotValues);
export const stampedShapeOf = (root: Element): Shape | undefined =>
  stampedValuesOf(root) && innerElement(root).lazyShape;

// Ids and the hooks

export const idOf = (node: Node): number => inner(node).wireId;

export function setId(node: Node, id: number): void {
  inner(node).wireId = id;
}

export const numberTree: (node: Node, first: number, each: (node: Node) => void) => number = typed(walking.numberTree);
/** Takes the ids from a node and all below it. The hooks hear of each real node as `unbuilt`. */
export const clearIds: (node: Node) => void = typed(walking.clearIds);
/** If the id lies in a run of unbuilt siblings, builds the one that has it or holds it. */
export const takeById: (document: Document, id: number) => Node | undefined = typed(runs.takeById);
export const hooksOf = (node: Node): DocumentHooks | undefined => typed(documentOf(inner(node)).hooks);

export function setHooks(document: Document, hooks: DocumentHooks | undefined): void {
  innerDocument(document).hooks = typed(hooks);
}

// Events

export const listenersOf: (target: Node | Window) => readonly listeners.Listener[] = typed(listeners.listenersOf);
export const dispatchBrowserEvent: (target: Node | Window, init: dispatch.BrowserEventInit) => Event = typed(
  dispatch.dispatchBrowserEvent,
);

// Controls

export const readControl: (element: Element) => ControlState | undefined = typed(controls.readControl);
export const isControlDirty: (element: Element) => boolean = typed(controls.isControlDirty);
export const setControl: (element: Element, state: ControlState) => void = typed(controls.setControl);
export const setSelection: (element: Element, start: number, end: number) => void = typed(controls.setSelection);
export const setActiveElement: (document: Document, element: Element | null) => void = typed(controls.setActiveElement);
export const setFiles: (input: Element, files: readonly controls.FileFacts[]) => void = typed(controls.setFiles);
export const formOf: (control: Element) => HTMLFormElement | null = typed(owner.formOf);
export const isDisabled: (element: Element) => boolean = typed(owner.isDisabled);
/** Whether an input, or the one that it is a clone of, was a password field before its type changed. */
export const wasPassword: (input: Element) => boolean = typed(passwords.wasPassword);
export const openStateOf: (element: Element) => open.OpenState | undefined = typed(open.openStateOf);
export const setOpenState: (element: Element, state: open.OpenState) => void = typed(open.setOpenState);
export const propertiesOf = (element: Element): properties.Properties | undefined =>
  innerElement(element).extras?.properties;
export const setProperties: (element: Element, given: properties.Properties | undefined) => void = typed(
  properties.setProperties,
);

// Custom elements

export type CustomElement = HTMLElement & { value: unknown; checked: boolean; name: string; disabled: boolean };
export const isCustom = (value: unknown): value is CustomElement => value instanceof customs.CustomElement;
export const customDataOf: (element: Element) => CustomData | undefined = typed(customs.customDataOf);
export const setCustomData: (element: Element, data: CustomData) => void = typed(controls.setCustomData);
export const withCustomControls: (holder: Element, controls: Element[]) => Element[] = typed(
  customs.withCustomControls,
);
