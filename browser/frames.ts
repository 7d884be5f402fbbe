import { REPAIR } from '../protocol/messages.ts';
import { type Id, isElementSpec, type NodeSpec, type Step } from '../protocol/nodes.ts';
import * as Op from '../protocol/operations.ts';
import { setAttribute, writeAttribute } from './attributes.ts';
import { encode } from './codec.ts';
import { call, inert, walk } from './dom.ts';
import { listeners, release, watch } from './events.ts';
import { extensions } from './extensions.ts';
import { reportFault } from './faults.ts';
import { awaitModule } from './loader.ts';
import { link, nodeOf, register, type ServerNode, serverNodeAt, targetOf } from './nodes.ts';
import { observe, serverValues, turns } from './observer.ts';
import { markPending, outbox, sendQueued, settle } from './outbox.ts';
import { page } from './page.ts';
import { build, insert, removeNodes } from './tree.ts';

/** A tree with nothing but its branching. */
type Outline = Outline[];

const patterns: [outline: Outline, node: Node][] = [];
let nextId: Id;
let lastId: Id;
/** The cursor: nodes go into `parent`, after `previous` or else first. */
let parent: ServerNode | undefined;
let previous: ServerNode | undefined;

/** Errors in this file are never shown: each leads to a repair. */
function named(id: Id): ServerNode {
  const item = serverNodeAt(id);
  if (!item) throw new RangeError();
  return item;
}

function stepTo(step: Step): ServerNode {
  lastId += step;
  return named(lastId);
}

/** The node that an operation is about to change, which has to be in the page for that to show. */
function revealed(item: ServerNode): Node {
  extensions.$others?.$reveal(item);
  return item.node;
}

function linkAtCursor(item: ServerNode): ServerNode {
  previous = link(item, parent!, previous);
  return item;
}

function outlineOf(spec: NodeSpec): Outline {
  const [, , , ...children] = isElementSpec(spec) ? spec : [];
  return children.map(outlineOf);
}

/** Numbers a clone of a pattern. `nodes` has the clone's nodes in reverse order, and is used up. */
function numberClone(outline: Outline, nodes: Node[]): ServerNode {
  const item = register(nodes.pop()!, nextId++);
  let last: ServerNode | undefined;
  for (const child of outline) last = link(numberClone(child, nodes), item, last);
  return item;
}

const unpack = (values: Op.Packed): (string | null)[] =>
  typeof values === 'string' ? values.split(Op.SEPARATOR) : values;

const handlers: { [Code in Op.Code]: (...operands: Op.Operands[Code]) => void | Promise<void> } = {
  [Op.TEXT](distances, packed) {
    const values = unpack(packed);
    let id = 0;
    distances.forEach((distance, index) => {
      id += distance;
      const node = revealed(named(id));
      node.nodeValue = values[index]!;
      serverValues.delete(node);
    });
    observe(({ type }) => type === 'characterData');
  },
  [Op.ATTRIBUTE]: (step, attribute) => setAttribute(revealed(stepTo(step)), ...attribute),
  [Op.CLASS]: (step, value) => setAttribute(revealed(stepTo(step)), 'class', value),
  [Op.REMOVE](step, count) {
    const items = [stepTo(step)];
    while (items.length < count) items.push(items.at(-1)!.next!);
    removeNodes(items);
  },
  [Op.AFTER](step) {
    parent = undefined;
    previous = stepTo(step);
    parent = previous.parent;
  },
  [Op.INTO](step) {
    parent = previous = undefined;
    parent = stepTo(step);
  },
  [Op.MOVE]: (step) => extensions.$move!(linkAtCursor(stepTo(step))),
  [Op.DEFINE](pattern, spec) {
    delete patterns[pattern];
    patterns[pattern] = [outlineOf(spec), build(spec)];
  },
  [Op.CREATE](pattern, count, slots, packed) {
    const [outline, original] = patterns[pattern]!;
    // After a fault, the next id is not known until the server names it.
    if (!nextId) throw new RangeError();
    const values = unpack(packed);
    const after = previous;
    const walker = inert.createTreeWalker(inert);
    const clones = inert.createDocumentFragment();
    for (let made = 0, at = 0; made < count; made++) {
      const clone = call<Node>(original, 'cloneNode', true);
      const nodes: Node[] = [];
      walk(clone, (node) => nodes.push(node), walker);
      for (const [offset, name, namespace] of slots) {
        if (name) writeAttribute(nodes[offset]!, name, values[at++]!, namespace);
        else nodes[offset]!.nodeValue = values[at++]!;
      }
      // Only now, or a checked radio button would join the pattern's group and clear the one that is in it.
      clones.append(clone);
      const item = linkAtCursor(numberClone(outline, nodes.reverse()));
      extensions.$prepare?.(item);
    }
    if (page.$unfinished && extensions.$parts) extensions.$parts.$keep(clones, after, previous!);
    else insert(clones, previous!);
  },
  [Op.NUMBER](next) {
    nextId = next;
  },
  [Op.RESTORE](id, data) {
    const item = linkAtCursor(register(build(data), id));
    insert(item.node, item);
  },
  [Op.WATCH]: watch,
  [Op.LISTEN](id, specs) {
    listeners.set(targetOf(id)!, specs);
  },
  [Op.VALUE]: (id, value) => extensions.$acceptValue!(named(id).node, value),
  [Op.CALL](id, method, json) {
    try {
      call(targetOf(id)!, method, ...JSON.parse(json));
    } catch (error) {
      reportFault(error);
    }
  },
  [Op.PENDING]: (id, change) => markPending(nodeOf(id), change),
  [Op.MODULE]: waitFor,
  [Op.FAREWELL]() {
    outbox.$hadFarewell = true;
  },
  [Op.MORE](isComing) {
    page.$unfinished = isComing;
    return waitFor('parts', []);
  },
};

function waitFor(module: string, args: unknown[]): Promise<void> {
  page.$paused = true;
  return awaitModule(module, args).then(() => page.$hold);
}

/** Applies a frame at once, unless it has to wait for a module. */
export async function apply(frame: unknown[]): Promise<void> {
  page.$applied++;
  lastId = 0;
  settle(Number(frame[0]));
  for (let at = 1; at < frame.length; ) {
    const code = frame[at++] as Op.Code;
    const handler = handlers[code] as (...operands: unknown[]) => void | Promise<void>;
    const operands = frame.slice(at, at + Op.OPERAND_COUNTS[code]);
    at += operands.length;
    try {
      extensions.$parts?.$before(code);
      // Even the operation before this one may have run a custom element's code.
      observe();
      if (turns.length && page.$adopted && code !== Op.LISTEN) {
        await waitFor('others', []);
        turns.length = 0;
      }
      if (code === Op.MOVE && !extensions.$move) await waitFor('moves', []);
      if (code === Op.VALUE && !extensions.$acceptValue) await waitFor('writes', []);
      const loading = handler(...operands);
      if (loading) await loading;
    } catch {
      // The page is not what the server takes it for. Until the snapshot comes, what can be applied is.
      if (!page.$broken) outbox.$socket?.send(encode([REPAIR, page.$applied]));
      page.$broken = true;
      nextId = 0;
    }
  }
  page.$paused = !!page.$unfinished;
  release();
  sendQueued();
}
