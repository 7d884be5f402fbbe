/** The server's DOM, as the rest of domcast sees it: with TypeScript's standard DOM types in place of its own classes. */
import './globals.ts';
import './rare-properties.ts';
import * as checks from './core/checks.ts';
import * as childIndex from './core/child-index.ts';
import * as heldCalls from './core/held-calls.ts';
import type { HooksOf, InnerHooks } from './core/hooks.ts';
import { isHtmlName } from './core/names.ts';
import * as runs from './core/run.ts';
import type { Shape } from './core/shape.ts';
import * as shapes from './core/shape-of.ts';
import * as slots from './core/slots.ts';
import * as stamps from './core/stamp.ts';
import { DOCUMENT, documentOf, ELEMENT, TEXT } from './core/store.ts';
import * as walking from './core/walk.ts';
import * as documents from './documents.ts';
import * as dispatch from './events/dispatch.ts';
import type { DomEvent } from './events/event.ts';
import * as listeners from './events/listeners.ts';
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
import type { DomFragment } from './nodes/parent.ts';
import type { DomWindow } from './window.ts';

export { type Attribute, HTML, MATHML, type Name, nameOf, SVG, sameName } from './core/names.ts';
export type { Shape, Slot, SlotValue } from './core/shape.ts';
export { COMMENT, DOCTYPE, INSTRUCTION, TEXT } from './core/store.ts';
export type { BrowserEventInit } from './events/dispatch.ts';
export { isBuiltInEvent } from './events/event-types.ts';
export { borrowControls } from './html/control-data.ts';
export { isCustomName, likelyEntries } from './html/custom-element.ts';
export type { DocumentContext } from './nodes/page.ts';
export { declarationOf } from './xml/declaration.ts';
export { parseXmlContent } from './xml/index.ts';

export type TreeVisitor = walking.TreeVisitorOf<Node, Element>;
export type DocumentHooks = HooksOf<Node, Element, CharacterData, Window, Event>;
export type MarkupWriter = TreeVisitor & { text: string; readonly exact: boolean };
export type CustomElement = HTMLElement & { value: unknown; checked: boolean; name: string; disabled: boolean };

/** A type of this folder's, as it is known outside. The first line that fits counts. */
// biome-ignore format: a table
type Standard<T> =
  T extends DomDocument ? Document :
  T extends DomElement ? Element :
  T extends DomFragment ? DocumentFragment :
  T extends DomNode ? Node :
  T extends DomWindow ? Window :
  T extends DomEvent ? Event :
  T extends InnerHooks ? DocumentHooks :
  T extends writing.Writer ? MarkupWriter :
  T extends walking.InnerVisitor ? TreeVisitor :
  T extends shapes.Place ? Omit<T, 'node'> & { node: Node } :
  T extends readonly unknown[] ? { [K in keyof T]: Standard<T[K]> } :
  T extends (...args: infer A) => infer R ? (...args: Extract<Standard<A>, unknown[]>) => Standard<R> :
  T;

/** The one place where the classes are taken for the standard types. All else in a signature is still checked. */
const standard = <T>(value: T) => value as Standard<T>;

// Nodes

export const isNode = (value: unknown): value is Node => checks.isNode(value);
export const isElement = (value: unknown): value is Element => checks.isNode(value) && value.nodeType === ELEMENT;
export const isText = (value: unknown): value is Text => checks.isNode(value) && value.nodeType === TEXT;
export const isDocument = (value: unknown): value is Document => checks.isNode(value) && value.nodeType === DOCUMENT;
export const isCustom = (value: unknown): value is CustomElement => value instanceof customs.CustomElement;
export const isHtml = <K extends keyof HTMLElementTagNameMap>(
  value: unknown,
  name: K,
): value is HTMLElementTagNameMap[K] => isElement(value) && isHtmlName(elementNameOf(value), name);

export const elementNameOf = standard((element: DomElement) => element.tag);
/** A node with none has no listeners, and no state besides its markup. */
export const hasExtras = standard((node: DomNode) => node.extras !== undefined);
export const attributesOf = standard((element: DomElement) => element.attrs);
/** The parent node, or the template for a child of its content. */
export const parentOf = standard(({ parentNode }: DomNode): DomNode | null => parentNode?.template ?? parentNode);
/** A template's content, or else the node itself. */
export const contentOf = (node: Node): Node => (isHtml(node, 'template') ? node.content : node);
export const childElements = standard(childIndex.childElements);
export const childElementAt = standard(childIndex.childElementAt);
export const childElementIndex = standard(childIndex.childElementIndex);
export const walk = standard(walking.walk);
export const eachBuilt = standard(walking.eachBuilt);

// Documents and markup

/** `parseDocument`, with limits and with a file name for the messages. */
export const parseSource = standard(documents.parseDocument);
/** A document with no browser attached. Bytes are decoded as a browser decodes a file. */
export const parseDocument: (
  source: string | Uint8Array,
  options?: { type?: 'html' | 'xml'; encoding?: string },
) => Document = standard(documents.parseDocument);
/** Parses markup as the content of `context`, for the same document. */
export const parseFragment = standard((source: string, context: DomElement, options: parsing.ParseOptions = {}) => {
  parsing.checkSize(source, options);
  return parsing.parseFragment(source, context, options);
});
/** A node's markup, in which no text or attribute can be read as other markup. */
export const serialize: (node: Node) => string = standard(writing.serialize);
export const markupWriter = standard(writing.markupWriter);
export const freezeDocument = standard(documents.freezeDocument);
export const windowOf = (document: Document): Window & typeof globalThis => document.defaultView!;
export const setDocumentContext = standard((document: DomDocument, context: DocumentContext) => {
  document.context = context;
});

// Shapes and lazy elements

export const shapeOf = standard(shapes.shapeOf);
/** The first of `values` fill the slots, and so are slot values. The rest are the caller's own. */
export const stamp = standard(stamps.stamp as (shape: Shape, document: DomDocument, values: unknown[]) => DomElement);
export const fillSlot = standard(passwords.fillSlotKeepingPasswords);
export const slotValue = standard(slots.slotValue);
export const slotNode = standard(slots.slotNode);
export const lazyShapeOf = standard(slots.lazyShapeOf);
const slotValuesOf = standard((root: DomElement) => root.slotValues);
/** Whoever stamped the element filled this array, and so knows with what. */
export const stampedValuesOf = slotValuesOf as <T = unknown>(root: Element) => T[] | undefined;
export const stampedShapeOf = standard((root: DomElement) => root.slotValues && root.lazyShape);

// Ids, hooks and events

export const idOf = standard((node: DomNode) => node.wireId);
export const setId = standard((node: DomNode, id: number) => {
  node.wireId = id;
});
export const numberTree = standard(walking.numberTree);
/** Takes the ids from a node and all below it. The hooks hear of each real node as `unbuilt`. */
export const clearIds = standard(walking.clearIds);
/** If the id lies in a run of unbuilt siblings, builds the one that has it or holds it. */
export const takeById = standard(runs.takeById);
export const hooksOf = standard((node: DomNode) => documentOf(node).hooks);
export const setHooks = standard((document: DomDocument, hooks: InnerHooks | undefined) => {
  document.hooks = hooks;
});
export const holdCalls = standard(heldCalls.holdCalls);
export const releaseCalls = standard(heldCalls.releaseCalls);
export const listenersOf = standard<(target: listeners.Target) => readonly listeners.Listener[]>(listeners.listenersOf);
export const shareListeners = standard(listeners.shareListeners);
export const dispatchBrowserEvent = standard(dispatch.dispatchBrowserEvent);

// Controls

export const readControl = standard(controls.readControl);
export const isControlDirty = standard(controls.isControlDirty);
export const setControl = standard(controls.setControl);
export const setSelection = standard(controls.setSelection);
export const setActiveElement = standard(controls.setActiveElement);
export const setFiles = standard(controls.setFiles);
export const formOf = standard(owner.formOf);
export const isDisabled = standard(owner.isDisabled);
/** Whether an input, or the one that it is a clone of, was a password field before its type changed. */
export const wasPassword = standard(passwords.wasPassword);
export const openStateOf = standard(open.openStateOf);
export const setOpenState = standard(open.setOpenState);
export const propertiesOf = standard((element: DomElement) => element.extras?.properties);
export const setProperties = standard(properties.setProperties);
export const customDataOf = standard(customs.customDataOf);
export const setCustomData = standard(controls.setCustomData);
export const withCustomControls = standard(customs.withCustomControls);
