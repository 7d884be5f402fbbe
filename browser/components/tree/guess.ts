import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import { isShortcut, type Key } from '../../../protocol/cells/keys.ts';
import { type Choice, choose, goalOf, type Outline, search, type TreeCommand } from '../../../protocol/cells/tree.ts';

const childrenOf = (row: Element): Element[] => [...(row.querySelector(':scope > [role=group]')?.children ?? [])];
const isBranch = (row: Element): boolean => row.hasAttribute('aria-expanded');

/** A tree as it will be once the server has carried out the commands that are on their way. */
export class Guess implements Outline<Element> {
  active: Element | undefined;
  /** The rows that will have opened or closed. */
  readonly opened = new Map<Element, boolean>();
  readonly #list: Element;
  /** Undefined while it is the server's. */
  #choice: Choice<Element> | undefined;

  constructor(list: Element, commands: [TreeCommand, boolean][]) {
    this.#list = list;
    this.active = list.querySelector('[data-active]') ?? undefined;
    for (const [command, namesCount] of commands) this.#play(command, namesCount);
  }

  get selectionChanges(): [row: Element, isSelected: boolean][] {
    if (!this.#choice) return [];
    const [before, after] = [new Set(this.#serversChoice.selection), new Set(this.#choice.selection)];
    return [...before, ...after]
      .filter((row) => before.has(row) !== after.has(row))
      .map((row) => [row, after.has(row)]);
  }

  /** Where a key takes the cursor, if anywhere. */
  goalFor({ key }: Key, typed: string): Element | undefined {
    const { active } = this;
    if (!active || this.#toggles(active, key)) return undefined;
    return typed ? search(this, active, typed) : goalOf(this, active, key);
  }

  rows(among = [...this.#list.children]): Element[] {
    return among.flatMap((row) => [row, ...this.rows(this.#shownBelow(row))]);
  }

  beside(row: Element, way: 'next' | 'previous'): Element | undefined {
    const lastOf = (top: Element): Element => {
      const last = this.#shownBelow(top).at(-1);
      return last ? lastOf(last) : top;
    };
    const after = (top?: Element): Element | undefined => top && (top.nextElementSibling ?? after(this.parentOf(top)));
    if (way === 'next') return this.#shownBelow(row)[0] ?? after(row);
    return row.previousElementSibling ? lastOf(row.previousElementSibling) : this.parentOf(row);
  }

  parentOf({ parentElement: group }: Element): Element | undefined {
    return group === this.#list ? undefined : (group?.parentElement ?? undefined);
  }

  textOf(row: Element): string {
    return row.querySelector('.domcast-label')?.textContent?.trim() ?? '';
  }

  get #mode(): SelectionMode {
    if (this.#list.hasAttribute('aria-multiselectable')) return 'multiple';
    return this.#list.firstElementChild?.hasAttribute('aria-selected') ? 'single' : 'none';
  }

  get #serversChoice(): Choice<Element> {
    const list = this.#list;
    return {
      anchor: list.querySelector('[data-anchor]') ?? undefined,
      selection: [...list.querySelectorAll('[role=treeitem][aria-selected=true]')],
    };
  }

  #isOpen(row: Element): boolean {
    return this.opened.get(row) ?? row.getAttribute('aria-expanded') === 'true';
  }

  #shownBelow(row: Element): Element[] {
    return this.#isOpen(row) ? childrenOf(row) : [];
  }

  #toggles(row: Element, key: string): boolean {
    return key === (this.#isOpen(row) ? 'ArrowLeft' : 'ArrowRight');
  }

  #play(command: TreeCommand, namesCount: boolean): void {
    const present = (row: Element | null | undefined) => (row && this.#list.contains(row) ? row : undefined);
    if (command.type !== 'key') {
      const row = present(command.row);
      if (!row || command.type === 'dblclick') return;
      if (command.onHandle && isBranch(row)) {
        this.active = row;
        this.#setOpen(row, !this.#isOpen(row));
      } else this.#go(row, { ...command.key, key: 'click' });
      return;
    }
    const { key: event, typed } = command;
    const { key } = event;
    const row = (namesCount && present(command.row)) || this.active;
    if (!row) return;
    this.active = row;
    const goal = (namesCount && present(command.goal)) || this.goalFor(event, typed);
    if (goal) this.#go(goal, typed ? { ...event, key: 'search' } : event);
    else if (this.#toggles(row, key)) this.#setOpen(row, key === 'ArrowRight');
    else if (key === '*') for (const sibling of row.parentElement!.children) this.#setOpen(sibling, true);
    else if (key === ' ' && !typed) this.#go(row, event);
    else if (isShortcut(event, 'a') && this.#mode === 'multiple')
      this.#choice = { ...(this.#choice ?? this.#serversChoice), selection: this.rows() };
  }

  #go(row: Element, event: Key): void {
    this.#choice = choose(this, this.#mode, this.#choice ?? this.#serversChoice, this.active ?? row, row, event);
    this.active = row;
  }

  #setOpen(row: Element, isOpen: boolean): void {
    if (!isBranch(row)) return;
    this.opened.set(row, isOpen);
    if (isOpen) return;
    const { anchor, selection } = this.#choice ?? this.#serversChoice;
    this.#choice = { anchor, selection: selection.map((selected) => (row.contains(selected) ? row : selected)) };
  }
}
