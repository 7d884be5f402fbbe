// A translator swaps a text for <font> elements, an icon library an <i> for an <svg>, and a highlighter splits a text.
// What they put in stands in for the server's nodes, until the server changes or removes one of those.

import { call } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { holdsServerNode, observe, serverNodeOf, serverValues } from '../shared/core.ts';
import { parentOf } from './places.ts';

export class Replacements {
  /** Some of the server's nodes together with their stand-ins, by each of them. */
  readonly #groups = new WeakMap<Node, Node[]>();

  /** Whether others took this node out or rewrote its text. One that they hold in a container was only moved. */
  isReplaced({ node, parent }: ServerNode): boolean {
    return !!parent && (!parentOf(node) || this.#serverText(node) !== undefined);
  }

  #serverText(node: Node): string | null | undefined {
    return serverValues.get(node)?.get(null);
  }

  readonly isStandIn = (node: Node): boolean => this.#groups.has(node) && !holdsServerNode(node);

  groupOf({ node }: ServerNode): [originals: ServerNode[], standIns: Node[]] {
    const group = this.#groups.get(node) ?? [node];
    const originals = group.flatMap((member) => serverNodeOf(member) ?? []);
    return [originals.filter((item) => this.isReplaced(item)), group.filter(this.isStandIn).filter(parentOf)];
  }

  /** A swap made in one call is a group of its own. Any other takes in all that its turn did to that parent. */
  read(records: MutationRecord[]): void {
    const isTracked = (node: Node): boolean => !!serverNodeOf(node) || this.#groups.has(node);
    const found = new Map<unknown, Node[]>();
    // A text that was split may have been moved since, but the record of its second half tells where it stood.
    const formerParents = new Map(
      [...records].reverse().map(({ previousSibling, target }) => [previousSibling, target]),
    );
    for (const record of records) {
      const { type, target, addedNodes, removedNodes } = record;
      const isText = type === 'characterData';
      const parent = isText ? (formerParents.get(target) ?? parentOf(target)) : target;
      const isSwap = addedNodes.length > 0 && [...removedNodes].some((node) => isTracked(node) && !parentOf(node));
      const key = isSwap ? record : parent;
      const members = found.get(key) ?? [];
      found.set(key, members);
      if (isText && this.#serverText(target) !== undefined && serverNodeOf(target)) members.push(target);
      for (const node of removedNodes) if (isTracked(node) && !parentOf(node)) members.push(node);
      for (const node of addedNodes) if (!holdsServerNode(node)) members.push(node);
    }
    for (const members of found.values()) {
      const wereOnlyRemoved = members.every((node) => serverNodeOf(node) && !parentOf(node));
      if (wereOnlyRemoved || !members.some(isTracked)) continue;
      const earlier = new Set(members.map((node) => this.#groups.get(node) ?? [node]));
      const group = [...new Set([...earlier].flat())].filter((node) => serverNodeOf(node) || parentOf(node));
      for (const node of group) this.#groups.set(node, group);
    }
  }

  /** Takes a node's stand-ins out of the page. Returns the nodes that they stood for, with their own texts again. */
  undo(item: ServerNode): ServerNode[] {
    const [originals, standIns] = this.groupOf(item);
    for (const node of this.#groups.get(item.node) ?? []) this.#groups.delete(node);
    for (const node of standIns) call(node, 'remove');
    for (const { node } of originals) {
      const text = this.#serverText(node);
      if (text === undefined) continue;
      node.nodeValue = text;
      serverValues.delete(node);
    }
    observe(({ type }) => type === 'characterData');
    return originals;
  }
}
