import type { Id } from '../../protocol/nodes.ts';
import * as Op from '../../protocol/operations.ts';
import { contentOf, idOf, isDocument, isElement, isHtml, listenersOf, parentOf } from '../dom/index.ts';
import type { Changes, Removal } from './changes.ts';
import { hasOwnState } from './control-values.ts';
import type { Features } from './features.ts';
import { type Instance, readInstance } from './instance.ts';
import type { NodeTable } from './node-table.ts';
import { isEditable, opaqueHost } from './opaque.ts';
import type { Operations } from './operations.ts';
import type { Patterns } from './patterns.ts';
import { COMMENT_NODE, TEXT_NODE } from './specs.ts';

/** What a mirror's browsers have been told so far. */
export interface Told {
  readonly document: Document;
  readonly table: NodeTable;
  readonly features: Features;
  patterns: Patterns | undefined;
  /** The id that browsers will give the next node, or 0 if they may not agree. */
  nextId: Id;
}

/** Turns one commit's insertions and removals into the fewest operations that it can. */
export class TreeEncoder {
  /** A change was made that operations cannot express, such as a new doctype. */
  needsSnapshot = false;
  readonly #told: Told;
  readonly #patterns: Patterns;
  readonly #changes: Changes;
  readonly #operations: Operations;
  /** The nodes that are not yet where they belong. */
  readonly #unplaced = new Set<Node>();
  #moves = false;

  constructor(told: Told, patterns: Patterns, changes: Changes, operations: Operations) {
    this.#told = told;
    this.#patterns = patterns;
    this.#changes = changes;
    this.#operations = operations;
  }

  encode(): void {
    const gone = this.#forgetRemoved();
    for (const node of this.#changes.inserted ?? []) {
      const parent = parentOf(node);
      if (parent && node.ownerDocument === this.#told.document && this.#changesChildrenOf(parent))
        this.#unplaced.add(node);
    }
    // A node on its way elsewhere may still be among the removed ones, or inside one. Then removals come last, singly.
    if (!this.#moves) this.#remove(gone, true);
    for (const node of this.#unplaced) this.#place(node);
    if (this.#moves) this.#remove(gone, false);
  }

  /** Forgets what has left the tree for good. From here on, a node has an id only if browsers keep it. */
  #forgetRemoved(): [Node, Removal][] {
    const gone: [Node, Removal][] = [];
    for (const entry of this.#changes.removed ?? []) {
      const [node, { id }] = entry;
      const ours = node.ownerDocument === this.#told.document && idOf(node) === id;
      if (ours && this.#isMirrored(node)) {
        this.#moves = true;
        this.#changesChildrenOf(entry[1].parent);
      } else {
        gone.push(entry);
        if (ours) this.#told.table.forgetTree(node);
      }
    }
    return gone;
  }

  #isMirrored(node: Node): boolean {
    let top = node;
    for (let up = parentOf(top); up; up = parentOf(up)) top = up;
    return top === this.#told.document && !(this.#told.features.hasOpaque && opaqueHost(parentOf(node)));
  }

  /** Notes what follows from a change to a node's children, and says whether browsers are to make that change. */
  #changesChildrenOf(parent: Node): boolean {
    const { document, features } = this.#told;
    if (idOf(parent) === 0 || (parent.ownerDocument ?? parent) !== document) return false;
    const host = features.hasOpaque ? opaqueHost(parent) : undefined;
    if (host && isEditable(host)) this.#changes.control(host);
    // Which option a select falls back on depends on the order of the changes, which a frame does not keep.
    for (let up: Node | null = parent; up; up = up.parentNode) if (isHtml(up, 'select')) this.#changes.control(up);
    // A document is strict about what it holds at every step, and a repair takes the steps in a safe order.
    if (isDocument(parent)) this.needsSnapshot = true;
    return !host;
  }

  #remove(gone: [Node, Removal][], inRuns: boolean): void {
    for (let index = 0; index < gone.length; ) {
      const first = index++;
      while (inRuns && index < gone.length && gone[index - 1]![1].next === gone[index]![0]) index++;
      const { id, parent } = gone[first]![1];
      if (this.#changesChildrenOf(parent)) this.#operations.add(Op.REMOVE, this.#operations.step(id), index - first);
    }
  }

  #place(node: Node): void {
    if (this.#moves) {
      // Ancestors go first, or a node might be moved into what is still its own descendant.
      const ancestors: Node[] = [];
      for (let up = parentOf(node); up; up = parentOf(up)) ancestors.push(up);
      for (const ancestor of ancestors.reverse()) this.#placeRun(ancestor);
    }
    this.#placeRun(node);
  }

  /** Places a node with the unplaced siblings on both sides of it. */
  #placeRun(node: Node): void {
    if (!this.#unplaced.has(node)) return;
    let first = node;
    while (first.previousSibling && this.#unplaced.has(first.previousSibling)) first = first.previousSibling;
    const run: Node[] = [];
    for (let next: Node | null = first; next && this.#unplaced.delete(next); next = next.nextSibling) run.push(next);
    const { previousSibling } = first;
    if (previousSibling) this.#setCursor(Op.AFTER, previousSibling);
    else this.#setCursor(Op.INTO, parentOf(first)!);
    this.#insert(run);
  }

  #setCursor(code: typeof Op.AFTER | typeof Op.INTO, node: Node): void {
    // Only a child that came while its parent was opaque has no id.
    if (idOf(node) === 0) this.needsSnapshot = true;
    this.#operations.add(code, this.#operations.step(idOf(node)));
  }

  #insert(run: readonly Node[]): void {
    let nodes: Node[] = [];
    let rows: Instance[] = [];
    const finish = (): void => {
      if (nodes.length > 0) this.#create(nodes, rows);
      nodes = [];
      rows = [];
    };
    for (const node of run) {
      if (idOf(node) !== 0) {
        finish();
        this.#operations.add(Op.MOVE, this.#operations.step(idOf(node)));
      } else if (isElement(node) || node.nodeType === TEXT_NODE || node.nodeType === COMMENT_NODE) {
        const instance = readInstance(node, this.#told.features);
        if (rows[0] && rows[0].key !== instance.key) finish();
        nodes.push(node);
        rows.push(instance);
        if (instance.shallow) finish();
      } else {
        this.needsSnapshot = true;
      }
    }
    finish();
  }

  #create(nodes: Node[], rows: Instance[]): void {
    const told = this.#told;
    const first = nodes[0]!;
    if (told.nextId !== told.table.next) this.#operations.add(Op.NUMBER, told.table.next);
    this.#patterns.create(first, rows, this.#operations, told.features);
    if (!rows[0]!.shallow) {
      for (const node of nodes) told.table.addTree(node, this.#noteState);
      told.nextId = told.table.next;
      return;
    }
    told.table.addAlone(first);
    told.nextId = told.table.next;
    this.#noteState(first);
    if (isHtml(first, 'select')) this.#changes.control(first);
    this.#setCursor(Op.INTO, first);
    this.#insert([...contentOf(first).childNodes]);
    this.#setCursor(Op.AFTER, first);
  }

  /** A new node may come with more than its markup says. */
  readonly #noteState = (node: Node): void => {
    if (listenersOf(node).length > 0) this.#changes.listen(node);
    if (isElement(node) && hasOwnState(node)) this.#changes.control(node);
  };
}
