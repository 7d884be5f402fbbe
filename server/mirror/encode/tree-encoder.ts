import * as Op from '../../../protocol/operations.ts';
import {
  COMMENT,
  contentOf,
  hasExtras,
  idOf,
  isDocument,
  isElement,
  isHtml,
  listenersOf,
  parentOf,
  propertiesOf,
  TEXT,
} from '../../dom/index.ts';
import { opaqueHost } from '../controls/editable.ts';
import { hasOwnState } from '../controls/values.ts';
import { Batch } from './batch.ts';
import type { Changes, Removal } from './changes.ts';
import type { Operations } from './operations.ts';
import type { Patterns } from './patterns.ts';
import { type EncoderState, isKnown, isSentAsIs } from './state.ts';
import { readSubtree } from './subtree.ts';

/** A run of new siblings that is no longer than this is never cut. */
const LONG_RUN = 2048;

/** Turns one commit's insertions and removals into the fewest operations that it can. */
export class TreeEncoder {
  /** A change was made that operations cannot express, such as a new doctype. */
  needsSnapshot = false;
  /** Set once a long run has been cut: the new nodes that are left for the next commit. */
  rest: Node[] | undefined;
  readonly #state: EncoderState;
  readonly #patterns: Patterns;
  readonly #changes: Changes;
  readonly #operations: Operations;
  /** The nodes that browsers have, and that are not yet where they belong. */
  readonly #moving: Set<Node>;
  readonly #partSize: number | undefined;

  /** With a `partSize`, only that many siblings of a long run are sent. */
  constructor(state: EncoderState, patterns: Patterns, changes: Changes, operations: Operations, partSize?: number) {
    this.#state = state;
    this.#patterns = patterns;
    this.#changes = changes;
    this.#operations = operations;
    this.#partSize = partSize;
    // These are nearly all of them, and a second large set would cost as much as the rest of a move.
    this.#moving = changes.returned ?? new Set();
  }

  encode(): void {
    const gone = this.#forgetRemoved();
    // A node on its way elsewhere may still be among the removed ones, or inside one. Then removals come last, singly.
    const hasMoves = this.#moving.size > 0;
    if (!hasMoves) this.#remove(gone, true);
    // Chosen now, since a parent that browsers are losing may be about to get a new id.
    const late = hasMoves ? gone.filter(({ parent }) => idOf(parent) !== 0) : [];
    const inserted = this.#changes.inserted ?? [];
    for (let index = 0; index < inserted.length; index++) {
      if (this.#isUnplaced(inserted[index]!)) this.#place(inserted[index]!);
      if (!this.rest) continue;
      this.rest = this.rest.concat(inserted.slice(index));
      break;
    }
    this.#remove(late, false);
  }

  #isUnplaced(node: Node): boolean {
    return idOf(node) === 0 || (this.#moving.size > 0 && this.#moving.has(node));
  }

  /** Forgets what has left the tree for good. From here on, a node has an id only if browsers keep it. */
  #forgetRemoved(): Removal[] {
    const gone: Removal[] = [];
    const forgotten: Node[] = [];
    const formerParents = new Set<Node>();
    for (const removal of this.#changes.removed ?? []) {
      const { node, id, parent } = removal;
      const ours = node.ownerDocument === this.#state.document && idOf(node) === id;
      if (ours && this.#isMirrored(node)) {
        this.#moving.add(node);
        formerParents.add(parent);
        continue;
      }
      if (ours) forgotten.push(node);
      if (this.#moving.size > 0) this.#moving.delete(node);
      gone.push(removal);
    }
    this.#state.table.forget(forgotten);
    for (const parent of formerParents) this.#changesChildrenOf(parent);
    return gone;
  }

  #isMirrored(node: Node): boolean {
    let top = node;
    for (let up = parentOf(top); up; up = parentOf(up)) top = up;
    return top === this.#state.document && !(this.#state.needs.hasOpaque && opaqueHost(parentOf(node)));
  }

  /** Notes what follows from a change to a node's children, and says whether browsers are to make that change. */
  #changesChildrenOf(parent: Node): boolean {
    if (!isKnown(this.#state, parent)) return false;
    const isSent = isSentAsIs(this.#state, this.#changes, parent);
    // Which option a select falls back on depends on the order of the changes, which a frame does not keep.
    for (let up: Node | null = parent; up; up = up.parentNode) if (isHtml(up, 'select')) this.#changes.control(up);
    // A document is strict about what it holds at every step, and a repair takes the steps in a safe order.
    if (isDocument(parent)) this.needsSnapshot = true;
    return isSent;
  }

  #remove(gone: Removal[], inRuns: boolean): void {
    for (let index = 0; index < gone.length; ) {
      const first = index++;
      while (inRuns && index < gone.length && gone[index - 1]!.next === gone[index]!.node) index++;
      const { id, parent } = gone[first]!;
      if (this.#changesChildrenOf(parent)) this.#operations.add(Op.REMOVE, this.#operations.step(id), index - first);
    }
  }

  #place(node: Node): void {
    if (this.#moving.size > 0) {
      // Ancestors go first, or a node might be moved into what is still its own descendant.
      const ancestors: Node[] = [];
      for (let up = parentOf(node); up; up = parentOf(up)) ancestors.push(up);
      for (const ancestor of ancestors.reverse()) this.#placeRun(ancestor);
    }
    this.#placeRun(node);
  }

  /** Places a node with the unplaced siblings on both sides of it. */
  #placeRun(node: Node): void {
    const parent = parentOf(node);
    if (!parent || !this.#isUnplaced(node) || !this.#changesChildrenOf(parent)) return;
    let first = node;
    while (first.previousSibling && this.#isUnplaced(first.previousSibling)) first = first.previousSibling;
    if (first.previousSibling) this.#setCursor(Op.AFTER, first.previousSibling);
    else this.#setCursor(Op.INTO, parent);
    this.#insertFrom(first);
  }

  #setCursor(code: typeof Op.AFTER | typeof Op.INTO, node: Node): void {
    this.#operations.add(code, this.#operations.step(idOf(node)));
  }

  /** Where to cut a run. A node that is still to be moved cannot wait, since browsers have it in its old place. */
  #cutOf(first: Node | null): Node | undefined {
    const size = this.#partSize;
    if (!size || this.#moving.size > 0) return undefined;
    let cut: Node | undefined;
    for (let node = first, count = 0; node && idOf(node) === 0; node = node.nextSibling, count++) {
      if (count === size) cut = node;
      if (cut && count >= LONG_RUN) return cut;
    }
    return undefined;
  }

  /** Returns the first node that it has left for later. */
  #insertFrom(first: Node | null): Node | undefined {
    const cut = this.#cutOf(first);
    if (cut) this.rest ??= [];
    let batch: Batch | undefined;
    for (let node = first; node && node !== cut && this.#isUnplaced(node); node = node.nextSibling) {
      const isNew = idOf(node) === 0;
      if (isNew && batch?.take(node)) continue;
      const isPlain = isElement(node) || node.nodeType === TEXT || node.nodeType === COMMENT;
      const subtree = isNew && isPlain ? readSubtree(node, this.#state.needs) : undefined;
      if (batch) this.#create(batch);
      batch = subtree && new Batch(node, subtree, this.#state.needs);
      if (batch) continue;
      if (isNew) {
        this.#state.table.addAlone(node);
        this.needsSnapshot = true;
      } else {
        this.#moving.delete(node);
        this.#operations.add(Op.MOVE, this.#operations.step(idOf(node)));
      }
    }
    if (batch) this.#create(batch);
    return cut;
  }

  #create(batch: Batch): void {
    this.#patterns.create(this.#state, batch, this.#operations, this.#noteState);
    if (!batch.first.shallow) return;
    const root = batch.nodes[0]!;
    if (isHtml(root, 'select')) this.#changes.control(root);
    this.#setCursor(Op.INTO, root);
    const cut = this.#insertFrom(contentOf(root).firstChild);
    // These came with their parent, so no change names them.
    for (let node = cut ?? null; node; node = node.nextSibling) this.rest!.push(node);
    this.#setCursor(Op.AFTER, root);
  }

  /** A new node may come with more than its markup says. */
  readonly #noteState = (node: Node): void => {
    if (!hasExtras(node) && !this.#state.needs.hasOpaque) return;
    if (listenersOf(node).length > 0) this.#changes.listen(node);
    if (isElement(node) && hasOwnState(node)) this.#changes.control(node);
    if (isElement(node) && propertiesOf(node)) this.#changes.property(node);
  };
}
