// Tells the server's nodes from the others, in a page that the script could not adopt.

import type { NodeSpec } from '../../../protocol/nodes.ts';
import { type AnyNode, call, contentOf, get } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { link, page, parsedChildren, register, serverValues } from '../shared/core.ts';
import type { Matcher } from './match.ts';
import { type Wanted, want } from './wanted.ts';

const presentChildren = (node: Node): AnyNode[] => [...get(contentOf(node), 'childNodes')];

/** A script that ran before this one was not seen, so what it changed shows only beside the served markup. */
function noteChangedAttributes(element: Element, { attributes }: Wanted): void {
  const served = new Map(attributes.map(([name, value]) => [name, value]));
  const values = serverValues.get(element) ?? new Map<string | null, string | null>();
  for (const name of [...served.keys(), ...call<string[]>(element, 'getAttributeNames')]) {
    const value = served.get(name) ?? null;
    // A policy may have emptied a style attribute, which is then to be put back.
    const shown = call<string | null>(element, 'getAttribute', name);
    if (!values.has(name) && shown !== value && (shown || name !== 'style')) values.set(name, value);
  }
  if (values.size > 0) serverValues.set(element, values);
}

/** Makes the nodes that were parsed from the served markup the server's tree, as yet with no ids. */
export function claimServed(matcher: Matcher, root: ServerNode, served: NodeSpec[]): void {
  function claim(parent: ServerNode, wanted: Wanted[], last?: ServerNode): ServerNode | undefined {
    const parsed = parsedChildren.get(parent.node) ?? [];
    matcher.pairInOrder(wanted, parsed);
    matcher.pairSiblings(wanted, parsed);
    if (wanted.some(({ node }) => !node)) {
      // The parser itself may have moved the rest here, or a script wrapped them before this one could see it.
      const present = presentChildren(parent.node);
      matcher.pairLoosely(wanted, present);
      const wrappers = present.filter((node) => node instanceof Element && !matcher.taken.has(node));
      matcher.pairLoosely(
        wanted.filter(({ node, spec }) => !node && typeof spec !== 'string'),
        wrappers.flatMap((wrapper) => [...call<Element[]>(wrapper, 'querySelectorAll', '*')]),
      );
    }
    let previous = last;
    for (const item of wanted) {
      if (item.node) {
        previous = link(register(item.node, 0), parent, previous);
        if (item.node instanceof Element) noteChangedAttributes(item.node, item);
        claim(previous, item.children);
      } else {
        // This browser's parser has left the element out, and kept what was in it.
        previous = claim(parent, item.children, previous);
      }
    }
    return previous;
  }
  claim(
    root,
    served.map((spec) => want(spec, () => 0)),
  );
}

/** With no record of the markup, all that the parser made counts as the server's. */
export function claimAll(parent: ServerNode): void {
  const children = (!page.$region && parsedChildren.get(parent.node)) || presentChildren(parent.node);
  let previous: ServerNode | undefined;
  for (const node of children) {
    previous = link(register(node, 0), parent, previous);
    claimAll(previous);
  }
}
