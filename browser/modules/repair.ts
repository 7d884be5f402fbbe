// The one repair for everything: a page that the parser reshaped or that others edited, a viewer that fell behind,
// and a session that was mounted again.

import type { ControlValue } from '../../protocol/controls.ts';
import type { Id, NodeSpec } from '../../protocol/nodes.ts';
import type { Snapshot } from '../../protocol/start.ts';
import type { Core } from '../core.ts';
import { type AnyNode, announce, call, get, walk } from '../dom.ts';
import { childrenOf, kindOfNode, kindOfSpec, matchNamed, matchSiblings } from '../repair/match.ts';
import { type Repair, reconcile } from '../repair/reconcile.ts';
import { reconcileRegion } from '../repair/region.ts';
import { flatten, type Wanted, want } from '../repair/wanted.ts';

/** Finds the nodes that the parser made from the served markup. With no record of that markup, all count as ours. */
function claim(root: Node, served: NodeSpec[] | null): Set<Node> {
  const ours = new Set<Node>();
  const descend = (parent: Node, wanted: Wanted[]): void => {
    matchSiblings(wanted, childrenOf(parent), ours);
    for (const { node, children } of wanted) if (node) descend(node, children);
  };
  if (served)
    descend(
      document,
      served.map((spec) => want(spec, () => 0)),
    );
  else walk(root, (node) => ours.add(node));
  ours.delete(root);
  return ours;
}

/** Events made for the old session must not run against the new one's nodes. */
function dropUndelivered({ outbox, held, markPending }: Core): void {
  const targets = [
    ...outbox.queue.splice(0).map(([, target]) => target),
    ...held.splice(0).map(({ target }) => target),
  ];
  for (const element of call<Element[]>(document, 'querySelectorAll', '[data-domcast-pending]'))
    markPending(element, -Infinity);
  for (const target of targets) {
    if (target)
      announce(target instanceof Node && get(target, 'isConnected') ? target : document, 'error', 'undelivered');
  }
}

/** The value that a control's markup alone gives it. */
function defaultValue({ idOf }: Core, { node, attributes }: Wanted): ControlValue | undefined {
  if (node instanceof HTMLSelectElement) {
    const options = [...node.options];
    const chosen = options.filter((option) => option.defaultSelected);
    if (node.multiple) return chosen.map(idOf);
    const shown = chosen.pop() ?? (node.size > 1 ? undefined : options.find((option) => !option.disabled));
    return shown ? [idOf(shown)] : [];
  }
  if (node instanceof HTMLInputElement && /^(checkbox|radio)$/.test(node.type)) return node.defaultChecked;
  if (node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement) return node.defaultValue;
  const open = attributes.some(([name]) => name === 'open');
  if (node instanceof HTMLDialogElement) return open ? 1 : '';
  if (node instanceof HTMLDetailsElement || (node instanceof HTMLElement && get(node, 'popover'))) return +open;
}

/** Gives each control the server's value, or keeps the user's and has it sent again if the session is new. */
function settleControls(core: Core, all: Wanted[], values: Map<Id, ControlValue>, drafts: Set<Node>): void {
  for (const item of all) {
    const { node, id } = item;
    if (!node) continue;
    if (drafts.has(node)) {
      core.known.delete(node);
      core.typedIn.set(node, 0);
      core.touch(node);
    } else {
      const value = values.get(id) ?? (core.known.has(node) ? defaultValue(core, item) : undefined);
      if (value !== undefined) core.acceptValue(node, value);
    }
  }
}

export default function repairPage(core: Core, ...[children, ids, values, served, settings]: Snapshot): void {
  const { region } = core.page;
  const adopted = core.idOf(document) > 0;
  const nextId = core.counter(ids);
  const documentId = nextId();
  const wanted = children.map((spec) => want(spec, nextId));
  const all = flatten(wanted);
  const numbered = [...core.pages.values()].flat().filter((node) => node !== undefined);
  const ours: Set<AnyNode> = adopted ? new Set(numbered) : claim(region ?? document, served);
  const repair: Repair = {
    core,
    ours,
    taken: new Set([document, region ?? document]),
    guess: !adopted || settings !== null,
  };
  const drafts = new Set(settings ? [...ours].filter((node) => core.typedIn.has(node) || core.userIsAhead(node)) : []);

  if (repair.guess) {
    matchNamed(
      all,
      [...ours].filter((node) => node !== region),
      repair.taken,
    );
  } else {
    for (const item of all) {
      const node = core.nodeOf(item.id);
      if (!node || kindOfNode(node) !== kindOfSpec(item.spec)) continue;
      item.node = node;
      repair.taken.add(node);
    }
  }
  if (settings) {
    core.page.settings = settings;
    dropUndelivered(core);
  }

  for (const target of [window, ...ours]) core.listeners.delete(target);
  numbered.forEach(core.forget);
  core.register(document, documentId);
  const status = document.documentElement?.getAttribute('data-domcast');
  if (region) reconcileRegion(repair, region, wanted);
  else reconcile(repair, document, wanted);
  for (const node of ours) if (!repair.taken.has(node)) call(node, 'remove');
  if (status) document.documentElement?.setAttribute('data-domcast', status);
  settleControls(core, all, new Map(values), drafts);
  core.page.broken = false;
}
