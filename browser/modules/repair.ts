// The one repair for everything: a page that the parser reshaped or that others edited, a viewer that fell behind,
// and a session that was mounted again.

import type { ControlValue } from '../../protocol/controls.ts';
import type { Commands } from '../../protocol/modules.ts';
import type { Id, NodeSpec } from '../../protocol/nodes.ts';
import { get } from '../dom.ts';
import type { ServerNode } from '../nodes.ts';
import { startOthers } from './others/shared-tree.ts';
import { takeUnhandled } from './repair/carry.ts';
import { claimAll, claimServed } from './repair/claim.ts';
import { kindOfNode, kindOfSpec, Matcher } from './repair/match.ts';
import { type Repair, reconcile } from './repair/reconcile.ts';
import { reconcileRegion } from './repair/region.ts';
import { flatten, type Wanted, want } from './repair/wanted.ts';
import { acceptValue } from './shared/accept-value.ts';
import {
  blocks,
  eachBelow,
  idOf,
  idReader,
  listeners,
  nodeOf,
  observe,
  page,
  parsedChildren,
  register,
  removeNodes,
  reportedValues,
  serverNodeOf,
  touch,
  typedIn,
  userIsAhead,
} from './shared/core.ts';

/** The value that a control's markup alone gives it. */
function defaultValue({ node, attributes }: Wanted): ControlValue | undefined {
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
function settleControls(all: Wanted[], values: Map<Id, ControlValue>, drafts: Set<Node>): void {
  for (const item of all) {
    const { node, id } = item;
    if (!node) continue;
    if (drafts.has(node)) {
      reportedValues.delete(node);
      typedIn.set(node, 0);
      touch(node);
    } else {
      const value = values.get(id) ?? (reportedValues.has(node) ? defaultValue(item) : undefined);
      if (value === undefined) reportedValues.delete(node);
      else acceptValue(node, value);
    }
  }
}

/** Gives a page that was never adopted a tree of the server's nodes, so that the rest is as for any other. */
function claim(served: NodeSpec[] | null): void {
  const top = register(document, 0);
  const region = page.$region;
  observe();
  if (region) claimAll(register(region, 0));
  else if (served) claimServed(new Matcher(), top, served);
  else claimAll(top);
  parsedChildren.clear();
}

function pairById(matcher: Matcher, all: Wanted[]): void {
  for (const item of all) {
    const node = nodeOf(item.id);
    if (node && kindOfNode(node) === kindOfSpec(item.spec)) matcher.pair(item, node);
  }
}

export default function repairPage(...[children, ids, values, served, settings]: Commands['repair']): void {
  const guess = !page.$adopted || settings !== null;
  const bringHome = !guess && page.$broken === true;
  if (!page.$adopted) claim(served);
  page.$adopted = true;
  page.$unfinished = false;
  const matcher = new Matcher();
  const repair: Repair = { others: startOthers(), matcher, guess, bringHome };

  const nextId = idReader(ids);
  const documentId = nextId();
  const wanted = children.map((spec) => want(spec, nextId));
  const all = flatten(wanted);
  const [top, region] = [serverNodeOf(document)!, serverNodeOf(page.$region)];
  const old = new Set<ServerNode>();
  for (const root of [top, region]) if (root) eachBelow(root, (item) => old.add(item));
  const nodes = [...old].map(({ node }) => node);
  const drafts = new Set(settings ? nodes.filter((node) => typedIn.has(node) || userIsAhead(node)) : []);
  const carryOver = settings && takeUnhandled(nodes, drafts);

  matcher.taken.add(document).add(page.$region ?? document);
  if (guess) matcher.pairNamed(all, nodes);
  else pairById(matcher, all);
  if (settings) [page.$token, page.$heartbeatMs, page.$messageBytes, page.$eventsPerSecond] = settings;

  for (const target of [window, ...nodes]) listeners.delete(target);
  for (const item of old) item.id = 0;
  blocks.clear();
  register(document, documentId, top);
  const status = document.documentElement?.getAttribute('data-domcast');
  if (region) reconcileRegion(repair, top, region, wanted);
  else reconcile(repair, top, wanted);
  observe();
  const isStale = (item: ServerNode | undefined): boolean => !!item && old.has(item) && !matcher.taken.has(item.node);
  const stale = [...old].filter((item) => isStale(item) && !isStale(item.parent));
  if (stale.length > 0) removeNodes(stale);
  if (status) document.documentElement?.setAttribute('data-domcast', status);
  settleControls(all, new Map(values), drafts);
  carryOver?.();
  page.$broken = false;
}
