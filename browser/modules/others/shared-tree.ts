// Lets the server's changes reach their nodes, and undo as little as they can of what other scripts have done.

import { call, contentOf, get, walk } from '../../dom.ts';
import type { Others, Place } from '../../extensions.ts';
import type { ServerNode } from '../../nodes.ts';
import { eachBelow, extensions, observe, serverNodeOf, turns } from '../shared/core.ts';
import { moveNode } from '../shared/move-node.ts';
import { mergeAttribute } from './attributes.ts';
import { isAtHome, isIn, parentOf, wrapperOf } from './places.ts';
import { Replacements } from './replacements.ts';

class SharedTree implements Others {
  readonly $mergeAttribute = mergeAttribute;
  readonly #replacements = new Replacements();

  $read(records: MutationRecord[]): void {
    this.#replacements.read(records);
  }

  /** Some libraries for selects rebuild the options, with the same values. */
  $originalOf(option: HTMLOptionElement): Node | undefined {
    const select = serverNodeOf(option.closest('select'));
    if (serverNodeOf(option) || !select) return option;
    let original: Node | undefined;
    eachBelow(select, ({ node }) => {
      if (node.localName === 'option' && node.value === option.value) original ??= node;
    });
    return original;
  }

  $hasStandIn(item: ServerNode): boolean {
    return this.#replacements.groupOf(item)[1].length > 0;
  }

  $reveal(item: ServerNode): void {
    for (let up: ServerNode | undefined = item; up; up = up.parent) this.#restore(up);
  }

  #restore(item: ServerNode, except?: Set<ServerNode>): void {
    if (!this.#replacements.isReplaced(item)) return;
    for (const original of this.#replacements.undo(item)) {
      if (!parentOf(original.node) && !except?.has(original)) this.#put(original);
    }
  }

  #wrapperOf(node: Node): Node {
    return wrapperOf(node, this.#replacements.isStandIn);
  }

  /** What shows a node in its parent, if anything does. */
  #shownAs(item: ServerNode): Node | undefined {
    const shown = parentOf(item.node) ? [item.node] : this.#replacements.groupOf(item)[1];
    const node = shown.find((candidate) => isIn(candidate, item.parent));
    return node && this.#wrapperOf(node);
  }

  /** Right before the next sibling, so that a node does not come between another and the widget that follows it. */
  $placeFor(item: ServerNode): Place {
    this.$reveal(item.parent!);
    for (let next = item.next; next; next = next.next) {
      const [originals, standIns] = this.#replacements.groupOf(next);
      // There is no telling which part of a shared stand-in is this sibling.
      if (originals.length > 1 && standIns.length > 0) this.#restore(next, new Set([item]));
      const shown = this.#shownAs(next);
      if (shown) return [parentOf(shown)!, shown];
    }
    for (let previous = item.previous; previous; previous = previous.previous) {
      const shown = this.#shownAs(previous);
      if (shown) return [parentOf(shown)!, null];
    }
    return [contentOf(item.parent!.node), null];
  }

  $show(item: ServerNode): void {
    this.#restore(item, new Set([item]));
    this.#put(item);
  }

  #put(item: ServerNode): void {
    this.$reveal(item.parent!);
    // Others may have moved an ancestor into this very node.
    const ancestors: ServerNode[] = [];
    for (let up = item.parent; up?.parent; up = up.parent) ancestors.unshift(up);
    for (const up of ancestors) if (!isAtHome(up) && call(item.node, 'contains', up.node)) this.#put(up);

    const [parent, before] = this.$placeFor(item);
    moveNode(this.#wrapperOf(item.node), parent, before);
  }

  $detach(items: ServerNode[]): void {
    const leaving = new Set<ServerNode>();
    for (const item of items) eachBelow(item, (below) => leaving.add(below));
    for (const item of leaving) this.#restore(item, leaving);

    const tops = [...leaving].filter((item) => !leaving.has(item.parent!) || !isAtHome(item));
    const staying: ServerNode[] = [];
    for (const { node } of tops) {
      walk(node, (inner) => {
        const item = serverNodeOf(inner);
        if (item && !leaving.has(item)) staying.push(item);
      });
    }
    const isLeaving = (item: ServerNode): boolean => tops.some(({ node }) => call(node, 'contains', item.node));
    for (const item of staying) if (!isAtHome(item) && isLeaving(item)) this.#put(item);
    for (const { node, parent } of tops) if (leaving.has(parent!) && get(node, 'parentNode')) call(node, 'remove');
  }
}

/** Starts from what the script has seen so far. Both the `others` module and a repair call it. */
export function startOthers(): Others {
  observe();
  const others = extensions.$others ?? new SharedTree();
  extensions.$others = others;
  extensions.$move = (item) => others.$show(item);
  for (const [records] of turns.splice(0)) others.$read(records);
  return others;
}
