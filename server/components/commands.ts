// The server's half of protocol/cells/commands.ts.

import { COMMAND_EVENT, namesCount, PROGRESS, type Progress } from '../../protocol/cells/commands.ts';
import type { Visitor } from '../index.ts';
import { isIndex } from './checks.ts';
import { setAttribute } from './markup.ts';
import { Queue, type Steps } from './steps.ts';

/** How many senders are told of their progress. Only those whose commands are on their way need it. */
const MOST_SENDERS = 32;

/** One command, as it is being carried out. */
export interface Turn {
  readonly visitor: Visitor | undefined;
  /** A script sent it, and has scrolled already. */
  readonly isScripted?: boolean;
  /** Whether the rows that the command names are the ones to act on. */
  readonly namesCount: boolean;
  /** To be set if it has changed which row follows which. */
  reordered?: boolean;
  /** For the clipboard. */
  copied?: string;
}

export interface Performer {
  /** The command comes from a browser, so it may hold anything. */
  perform(command: Record<string, unknown>, turn: Turn): Steps;
  editOf?(visitor: Visitor | undefined): Progress['edit'];
}

/** Carries out a component's commands in order, along with the plain keys and clicks of a browser with no script yet. */
export class Commands {
  readonly #element: Element;
  readonly #performer: Performer;
  readonly #signal: AbortSignal;
  readonly #queue = new Queue();
  readonly #scripted = new WeakSet<Visitor>();
  readonly #progress = new Map<number, Progress>();

  constructor(element: Element, performer: Performer, signal: AbortSignal) {
    this.#element = element;
    this.#performer = performer;
    this.#signal = signal;
    element.addEventListener(COMMAND_EVENT, (event) => this.#take(event), { stopPropagation: true });
  }

  /** Takes an event of the user's, unless their script will send a command for it. */
  listen<Type extends keyof HTMLElementEventMap>(
    type: Type,
    handle: (event: HTMLElementEventMap[Type], turn: Turn) => Steps<unknown> | undefined,
  ): void {
    const element: Pick<HTMLElement, 'addEventListener'> = this.#element;
    element.addEventListener(type, (event) => {
      const { visitor } = event;
      if (this.#signal.aborted || (visitor && this.#scripted.has(visitor))) return undefined;
      const task = handle(event, { visitor, namesCount: true });
      return task && this.add(task);
    });
  }

  add(task: Steps<unknown>): void | Promise<void> {
    return this.#queue.add(this.#whileAlive(task));
  }

  *#whileAlive(task: Steps<unknown>): Steps {
    if (!this.#signal.aborted) yield* task;
  }

  #take(event: Event): void | Promise<void> {
    const { visitor } = event;
    const { sender, count, seen, command } = Object('detail' in event ? event.detail : undefined);
    if (![sender, count, seen].every((number) => isIndex(number, 2 ** 48))) return;
    if (visitor) this.#scripted.add(visitor);
    if (command) return this.add(this.#perform(Object(command), sender, count, seen, visitor));
  }

  *#perform(command: Record<string, unknown>, sender: number, count: number, seen: number, visitor?: Visitor): Steps {
    const progress = this.#progress.get(sender) ?? { done: 0, reordered: 0 };
    const turn: Turn = { visitor, isScripted: true, namesCount: namesCount({ seen }, progress) };
    try {
      yield* this.#performer.perform(command, turn);
    } finally {
      progress.done = count;
      progress.edit = this.#performer.editOf?.(visitor);
      if (turn.reordered) progress.reordered = count;
      if (turn.copied !== undefined) progress.copied = [count, turn.copied];
      else if (progress.copied && progress.copied[0] <= seen) progress.copied = undefined;
      this.#progress.delete(sender);
      this.#progress.set(sender, progress);
      if (this.#progress.size > MOST_SENDERS) this.#progress.delete(this.#progress.keys().next().value!);
      setAttribute(this.#element, PROGRESS, JSON.stringify(Object.fromEntries(this.#progress)));
    }
  }
}
