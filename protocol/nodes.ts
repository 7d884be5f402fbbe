/** Both sides know a node by the same number. The window is 0 and the document is 1. */
export type Id = number;

export const WINDOW_ID = 0;

/** An id as its distance from the previous `Step` in the frame, so that neighbours cost one byte. */
export type Step = number;

/** The ids of a tree in document order: a first id and a count, again and again. */
export type IdRuns = number[];

/** A null value removes the attribute. A name with no namespace part is set the ordinary way. */
export type AttributeSpec = [name: string, value: string | null, namespace?: string | null];

/** Namespace 0 is an ordinary element of an HTML document. A template's content counts as its children. */
export type ElementSpec = [name: string, namespace: string | null | 0, attributes: AttributeSpec[], ...NodeSpec[]];

/** A comment (8) or, in snapshots only, CDATA (4), a processing instruction (7) or a doctype (10). */
export type LeafSpec = [nodeType: number, data: string, name: string, systemId?: string];

/** A string is a text node. */
export type NodeSpec = string | ElementSpec | LeafSpec;

export const isElementSpec = (spec: NodeSpec): spec is ElementSpec => Array.isArray(spec[2]);

/** A place in a pattern: the data or an attribute of the node at `offset`, in document order. */
export type SlotSpec = [offset: number, attribute?: string, namespace?: string | null];

/** Folds one node into the hash by which the browser tells that it parsed the tree that the server wrote. */
export function hashNode(hash: number, parent: Id, name: string, size: number): number {
  let result = (Math.imul(hash, 65599) + parent * 8191 + size) | 0;
  for (let index = name.length; index--; ) result = (Math.imul(result, 31) + name.charCodeAt(index)) | 0;
  return result;
}
