import { NOTE } from '../protocol/messages.ts';
import { serverValues, setAttribute } from './attributes.ts';
import { held, listeners, sendEvent } from './events.ts';
import { extensions } from './extensions.ts';
import { counter, forget, idOf, nodeOf, pages, register } from './nodes.ts';
import { markPending, outbox, post } from './outbox.ts';
import { page, sibling } from './page.ts';
import { build, moveNode } from './tree.ts';
import { acceptValue, known, touch, typedIn, userIsAhead } from './values.ts';

/** Sends the server a note, which arrives once and in order with the events. */
const note = (name: string, data: unknown): boolean => post([NOTE, page.applied, name, JSON.stringify(data)]);

/** What the script lends to the modules that it loads on demand, since each is a bundle of its own. */
export const core = {
  acceptValue,
  build,
  counter,
  extensions,
  forget,
  held,
  idOf,
  known,
  listeners,
  markPending,
  moveNode,
  nodeOf,
  note,
  outbox,
  page,
  pages,
  register,
  sendEvent,
  serverValues,
  setAttribute,
  touch,
  typedIn,
  userIsAhead,
};

export type Core = typeof core;

/** A browser remembers that an address failed to load, so each new try has an address of its own. */
const tries: Record<string, number> = {};

/** Loads a module, trying until it arrives, and runs its default export, if any. What that starts is not awaited. */
export const runModule = (name: string, args: unknown[]): Promise<void> =>
  import(`${sibling(`${name}.js`)}#${tries[name] ?? 0}`).then(
    (module) => void module.default?.(core, ...args),
    async () => {
      tries[name] = Math.random();
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return runModule(name, args);
    },
  );
