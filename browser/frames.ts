import { REPAIR } from '../protocol/messages.ts';
import type { Id, Step } from '../protocol/nodes.ts';
import * as Op from '../protocol/operations.ts';
import { setAttribute } from './attributes.ts';
import { encode } from './codec.ts';
import { awaitModule } from './core.ts';
import { type AnyNode, call, contentOf, get, inert, walk } from './dom.ts';
import { listeners, release, watch } from './events.ts';
import { nodeOf, register, targetOf } from './nodes.ts';
import { markPending, outbox, pump, settle } from './outbox.ts';
import { page } from './page.ts';
import { build, moveNode, removeRun } from './tree.ts';
import { acceptValue } from './values.ts';

const patterns: Node[] = [];
let nextId: Id;
let lastId: Id;
/** The cursor: new nodes go into `parent`, before `before`. */
let parent: Node | null;
let before: Node | null;

/** Throws if the node is gone, or if another script has taken it out of the page. */
function placed(id: Id): AnyNode {
  const node = nodeOf(id)!;
  if (id > 1 && !get(node, 'parentNode')) throw node;
  return node;
}

function nodeAt(step: Step): AnyNode {
  lastId += step;
  return placed(lastId);
}

const unpack = (values: Op.Packed): (string | null)[] =>
  typeof values === 'string' ? values.split(Op.SEPARATOR) : values;

const handlers: { [Code in Op.Code]: (...operands: Op.Operands[Code]) => void | Promise<void> } = {
  [Op.TEXT](distances, packed) {
    const values = unpack(packed);
    let id = 0;
    let at = 0;
    for (const distance of distances) {
      id += distance;
      placed(id).data = values[at++]!;
    }
  },
  [Op.ATTRIBUTE]: (step, attribute) => setAttribute(nodeAt(step), ...attribute),
  [Op.CLASS]: (step, value) => setAttribute(nodeAt(step), 'class', value),
  [Op.REMOVE]: (step, count) => removeRun(nodeAt(step), count),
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
    moveNode(parent!, node, before);
    before = get(node, 'nextSibling');
  },
  [Op.DEFINE](pattern, tree) {
    delete patterns[pattern];
    patterns[pattern] = build(tree);
  },
  [Op.CREATE](pattern, count, slots, packed) {
    const values = unpack(packed);
    const walker = inert.createTreeWalker(inert);
    let id = nextId;
    // Once this has failed half way, the server's next id is unknown until it names one.
    if (!id) throw id;
    nextId = 0;
    for (let made = 0, at = 0; made < count; made++) {
      const clone = call<Node>(document, 'importNode', patterns[pattern], true);
      const first = id;
      walk(clone, (node) => register(node, id++), walker);
      for (const [offset, name, namespace] of slots) {
        const node = nodeOf(first + offset)!;
        if (name) setAttribute(node, name, values[at++]!, namespace);
        else node.data = values[at++]!;
      }
      // Only now, or a checked radio button would join the pattern's group and clear the one that is in it.
      call(parent!, 'insertBefore', clone, before);
    }
    nextId = id;
  },
  [Op.NUMBER](next) {
    nextId = next;
  },
  [Op.RESTORE]: (id, data) => register(call(parent!, 'insertBefore', build(data), before), id),
  [Op.WATCH]: watch,
  [Op.LISTEN](id, specs) {
    listeners.set(targetOf(id)!, specs);
  },
  [Op.VALUE]: (id, value) => acceptValue(nodeOf(id)!, value),
  [Op.CALL]: (id, method, json) => call(targetOf(id)!, method, ...JSON.parse(json)),
  [Op.PENDING]: (id, change) => markPending(nodeOf(id), change),
  [Op.MODULE]: awaitModule,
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
