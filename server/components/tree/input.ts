import type { Visitor } from '../../index.ts';
import { hasControl, isCharacter, isInControl, isSelectAll, type SelectionMode } from '../gestures.ts';
import { isElement } from '../markup.ts';
import { Queue, run, type Steps, wait } from '../steps.ts';
import type { Item } from './item.ts';
import type { TreeState } from './state.ts';

/** How long later keys wait for a node's children. A slower node goes on loading, and does not hold up the tree. */
const PATIENCE_MS = 1000;
/** Letters with no longer pause than this between them make one search. */
const TYPING_MS = 700;
const PAGE_ROWS = 10;

/** What keys and clicks do to a tree. The browser sends each one, and they are carried out here in order. */
export class TreeInput<N> {
  readonly #state: TreeState<N>;
  readonly #mode: SelectionMode;
  readonly #queue = new Queue();
  /** Where a range that is selected with Shift starts. */
  #anchor: Item<N> | undefined;
  #typed = { text: '', at: -Infinity };

  constructor(state: TreeState<N>, mode: SelectionMode) {
    this.#state = state;
    this.#mode = mode;
    const { list, status } = state.view;
    list.addEventListener('keydown', (event) => (event.target === list ? this.#add(this.#press(event)) : undefined));
    const onClick = (event: MouseEvent): void | Promise<void> => {
      const { target } = event;
      if (isElement(target) && !isInControl(target, list)) return this.#add(this.#click(event, target));
    };
    list.addEventListener('click', onClick);
    list.addEventListener('dblclick', onClick);
    status.retryButton.addEventListener('click', ({ visitor }) => {
      list.focus();
      return this.#add(this.#retry(visitor));
    });
  }

  #add(task: Steps): void | Promise<void> {
    this.#state.items.settle();
    return this.#queue.add(task);
  }

  *#retry(visitor: Visitor | undefined): Steps {
    const state = this.#state;
    const { failure } = state;
    state.failure = undefined;
    if (failure?.children) state.items.read(failure);
    else if (failure) yield* this.#open(failure, visitor);
    state.changed();
  }

  *#click(event: MouseEvent, target: Element): Steps {
    const state = this.#state;
    const { visitor } = event;
    const item = state.view.find(target);
    if (!state.isRow(item) || !item.isVisible) return;
    const onHandle = !item.leaf && target.closest('.domcast-handle') !== null;
    if (event.type === 'dblclick') {
      if (!onHandle) yield* this.#act(item, visitor);
      return;
    }
    const from = state.active;
    state.activate(item);
    if (onHandle) yield* this.#toggle(item, visitor);
    else this.#choose(item, from, event, hasControl(event));
  }

  *#press(event: KeyboardEvent): Steps {
    const state = this.#state;
    const { key, visitor } = event;
    const item = state.active;
    if (!item || (event.altKey && !isCharacter(event))) return;
    const isSearching = performance.now() - this.#typed.at < TYPING_MS;
    if (!isCharacter(event) && key !== 'Shift') this.#typed.at = -Infinity;

    if (key === 'ArrowRight' && !item.expanded) yield* this.#open(item, visitor);
    else if (key === 'ArrowLeft' && item.expanded) state.collapse(item, visitor);
    else if (key === 'Enter') yield* this.#act(item, visitor);
    else if (key === '*') for (const sibling of item.parent?.children ?? [item]) yield* this.#open(sibling, visitor);
    else if (key === ' ' && !isSearching)
      this.#choose(item, item, event, this.#mode === 'multiple' || hasControl(event));
    else if (isSelectAll(event) && this.#mode === 'multiple') state.select(state.rows(), visitor);
    else if (isCharacter(event)) this.#go(this.#search(item, key, isSearching), item, event);
    else this.#go(this.#goalOf(item, key), item, event);
  }

  #go(goal: Item<N> | undefined, from: Item<N>, event: KeyboardEvent): void {
    const state = this.#state;
    if (!state.isRow(goal)) return;
    state.activate(goal);
    state.view.reveal(goal);
    if (!hasControl(event) || event.shiftKey) this.#choose(goal, from, event, false);
  }

  #goalOf(item: Item<N>, key: string): Item<N> | undefined {
    const state = this.#state;
    const walk = (way: 'next' | 'previous', rows: number): Item<N> => {
      let goal = item;
      for (let left = rows; left > 0; left--) {
        const step = goal[way];
        if (state.isRow(step)) goal = step;
      }
      return goal;
    };
    const goals = new Map<string, () => Item<N> | undefined>([
      ['ArrowDown', () => walk('next', 1)],
      ['ArrowUp', () => walk('previous', 1)],
      ['PageDown', () => walk('next', PAGE_ROWS)],
      ['PageUp', () => walk('previous', PAGE_ROWS)],
      ['ArrowRight', () => item.children?.[0]],
      ['ArrowLeft', () => item.parent],
      ['Home', () => state.firstRow],
      ['End', () => state.items.root.last],
    ]);
    return goals.get(key)?.();
  }

  /** The next row that starts with what has been typed. One letter, again and again, goes through its rows. */
  #search(item: Item<N>, key: string, goesOn: boolean): Item<N> | undefined {
    const letter = key.toLowerCase();
    const text = goesOn ? this.#typed.text.slice(0, 100) + letter : letter;
    this.#typed = { text, at: performance.now() };
    const rows = [...this.#state.rows()];
    const find = (prefix: string, start: number): Item<N> | undefined =>
      [...rows.slice(start), ...rows.slice(0, start)].find((row) => row.text.toLowerCase().startsWith(prefix));
    const at = rows.indexOf(item);
    const repeats = text.replaceAll(letter, '') === '';
    return repeats ? find(letter, at + 1) : find(text, at);
  }

  #choose(item: Item<N>, from: Item<N> | undefined, event: KeyboardEvent | MouseEvent, toggles: boolean): void {
    const state = this.#state;
    const { selection } = state;
    const isMultiple = this.#mode === 'multiple';
    if (this.#mode === 'none') return;
    // The Shift that types a capital letter asks for no range.
    const isLetter = 'key' in event && event.key !== ' ' && isCharacter(event);
    if (isMultiple && event.shiftKey && !isLetter) {
      if (!state.isRow(this.#anchor) || !this.#anchor.isVisible) this.#anchor = from ?? item;
      const rows = [...state.rows()];
      const ends = [rows.indexOf(this.#anchor), rows.indexOf(item)];
      const range = rows.slice(Math.min(...ends), Math.max(...ends) + 1);
      state.select(toggles && event.type === 'click' ? [...selection, ...range] : range, event.visitor);
      return;
    }
    this.#anchor = item;
    const others = toggles && isMultiple ? [...selection].filter((other) => other !== item) : [];
    state.select(toggles && selection.has(item) ? others : [...others, item], event.visitor);
  }

  *#act(item: Item<N>, visitor: Visitor | undefined): Steps {
    if (this.#state.emit('action', item, visitor)) yield* this.#toggle(item, visitor);
  }

  *#toggle(item: Item<N>, visitor: Visitor | undefined): Steps {
    if (item.expanded) this.#state.collapse(item, visitor);
    else yield* this.#open(item, visitor);
  }

  *#open(item: Item<N>, visitor: Visitor | undefined): Steps {
    const opening = run(this.#state.expand(item, visitor));
    if (typeof opening === 'boolean') return;
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise((resolve) => {
      timer = setTimeout(resolve, PATIENCE_MS);
    });
    yield* wait(Promise.race([opening, patience]));
    clearTimeout(timer);
  }
}
