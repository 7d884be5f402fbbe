import { REPAIR } from '../protocol/messages.ts';
import type { Id, Step } from '../protocol/nodes.ts';
import * as Op from '../protocol/operations.ts';
import { setAttribute } from './attributes.ts';
import { encode } from './codec.ts';
import { runModule } from './core.ts';
import { type AnyNode, call, contentOf, get, walk } from './dom.ts';
import { listeners, release, watch } from './events.ts';
import { forget, idOf, nodes, register, targetOf } from './nodes.ts';
import { markPending, outbox, pump, settle } from './outbox.ts';
import { page } from './page.ts';
import { build, move } from './tree.ts';
import { acceptValue } from './values.ts';

const patterns: Node[] = [];
let nextId: Id;
let lastId: Id;
/** The cursor: new nodes go into `parent`, before `before`. */
let parent: Node | null;
let before: Node | null;

/** Throws if the node is gone, or if another script has taken it out of the page. */
function nodeAt(step: Step): AnyNode {
  lastId += step;
  const node = nodes.get(lastId)!;
  if (lastId > 1 && !get(node, 'parentNode')) throw node;
  return node;
}

const handlers: { [Code in Op.Code]: (...operands: Op.Operands[Code]) => void | Promise<void> } = {
  [Op.TEXT](step, data) {
    nodeAt(step).data = data;
  },
  [Op.ATTRIBUTE]: (step, attribute) => setAttribute(nodeAt(step), ...attribute),
  [Op.CLASS]: (step, value) => setAttribute(nodeAt(step), 'class', value),
  [Op.REMOVE](step, count) {
    for (let node: Node = nodeAt(step), left = count; left; ) {
      const next = get(node, 'nextSibling')!;
      if (idOf(node)) {
        left--;
        walk(node, forget);
        call(node, 'remove');
      }
      node = next;
    }
  },
  [Op.AFTER](step) {
    parent = null;
    const sibling = nodeAt(step);
    parent = get(sibling, 'parentNode');
    before = get(sibling, 'nextSibling');
  },
  [Op.INTO](step) {
    parent = null;
    parent = contentOf(nodeAt(step));
    before = get(parent, 'firstChild');
  },
  [Op.MOVE](step) {
    const node = nodeAt(step);
    move(parent!, node, before);
    before = get(node, 'nextSibling');
  },
  [Op.DEFINE](pattern, tree) {
    delete patterns[pattern];
    patterns[pattern] = build(tree);
  },
  [Op.CREATE](pattern, count, slots, packed) {
    const values = typeof packed === 'string' ? packed.split(Op.SEPARATOR) : packed;
    const clones = new DocumentFragment();
    const start = nextId;
    // If this fails half way, no later node may take an id that the server gave to another.
    nextId = NaN;
    let id = start;
    for (let made = 0, at = 0; made < count; made++) {
      const first = id;
      walk(clones.appendChild(call<Node>(document, 'importNode', patterns[pattern], true)), (node) =>
        register(node, id++),
      );
      for (const [offset, name, namespace] of slots) {
        const node = nodes.get(first + offset)!;
        if (name) setAttribute(node, name, values[at++]!, namespace);
        else node.data = values[at++]!;
      }
    }
    nextId = id;
    call(parent!, 'insertBefore', clones, before);
  },
  [Op.NUMBER](next) {
    nextId = next;
  },
  [Op.RESTORE]: (id, data) => register(call(parent!, 'insertBefore', build(data), before), id),
  [Op.WATCH]: watch,
  [Op.LISTEN](id, specs) {
    listeners.set(targetOf(id)!, specs);
  },
  [Op.VALUE]: (id, value) => acceptValue(nodes.get(id)!, value),
  [Op.CALL]: (id, method, json) => call(targetOf(id)!, method, ...JSON.parse(json)),
  [Op.PENDING]: (id, change) => markPending(nodes.get(id), change),
  [Op.MODULE]: runModule,
};

/** Applies a frame at once, unless it has to wait for a module. */
export async function apply(frame: unknown[]): Promise<void> {
  page.applied++;
  lastId = 0;
  settle(+frame[0]!);
  for (let at = 1; at < frame.length; ) {
    const code = +frame[at++]!;
    const handler: (...operands: unknown[]) => unknown = Reflect.get(handlers, code);
    const operands = frame.slice(at, at + handler.length);
    at += handler.length;
    try {
      const loading = handler(...operands);
      if (code === Op.MODULE) {
        page.paused = true;
        await loading;
      }
    } catch (error) {
      if (code > Op.VALUE) reportError(error);
      else if (!page.broken) {
        page.broken = true;
        outbox.socket?.send(encode([REPAIR, page.applied]));
      }
    }
  }
  page.paused = false;
  release();
  pump();
}
