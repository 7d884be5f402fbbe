import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import { isInControl } from '../../../protocol/cells/controls.ts';
import { isCharacter, isShortcut, type Key, modifiersOf } from '../../../protocol/cells/keys.ts';
import { choose, goalOf, type Outline, search, type TreeCommand, Typing } from '../../../protocol/cells/tree.ts';
import type { Visitor } from '../../index.ts';
import { Commands, type Performer, type Turn } from '../commands.ts';
import { isElement } from '../markup.ts';
import { run, type Steps, wait } from '../steps.ts';
import type { Item } from './item.ts';
import type { TreeState } from './state.ts';

/** How long later keys wait for a node's children. A slower node goes on loading, and does not hold up the tree. */
const PATIENCE_MS = 1000;

/** Carries out what users do to a tree. */
export class TreeInput<N> implements Performer {
  readonly #state: TreeState<N>;
  readonly #mode: SelectionMode;
  readonly #outline: Outline<Item<N>>;
  /** Where a range that is selected with Shift starts. */
  #anchor: Item<N> | undefined;

  constructor(state: TreeState<N>, mode: SelectionMode) {
    this.#state = state;
    this.#mode = mode;
    this.#outline = {
      rows: () => [...state.rows()],
      beside: (item, way) => (state.isRow(item[way]) ? item[way] : undefined),
      parentOf: ({ parent }) => (state.isRow(parent) ? parent : undefined),
      textOf: ({ text }) => text,
    };
    const { list, status } = state.view;
    const commands = new Commands(list, this, state.signal);
    const typing = new Typing();
    commands.listen('keydown', (event, turn) => {
      return event.target === list
        ? this.#press({ type: 'key', key: event, typed: typing.add(event, performance.now()) }, turn)
        : undefined;
    });
    for (const type of ['click', 'dblclick'] as const) {
      commands.listen(type, (event, turn) => {
        const { target } = event;
        if (!isElement(target) || isInControl(target, list)) return undefined;
        return this.#click({ type, key: event, row: target, onHandle: !!target.closest('.domcast-handle') }, turn);
      });
    }
    status.retryButton.addEventListener('click', ({ visitor }) => {
      list.focus();
      return commands.add(this.#retry(visitor));
    });
  }

  *perform({ type, key: given, row, goal, typed, onHandle }: Record<string, unknown>, turn: Turn): Steps {
    const { key: name } = Object(given);
    const key: Key = { ...modifiersOf(Object(given)), key: typeof name === 'string' ? name : '' };
    // An element that has gone comes as null.
    const named = (value: unknown) =>
      value === undefined ? value : isElement(value) && typeof value.closest === 'function' ? value : null;
    if (type === 'click' || type === 'dblclick')
      yield* this.#click({ type, key, row: named(row), onHandle: !!onHandle }, turn);
    if (type !== 'key') return;
    const names = turn.namesCount && { row: named(row), goal: named(goal) };
    yield* this.#press({ type, key, ...names, typed: typeof typed === 'string' ? typed : '' }, turn);
  }

  #rowOf(element: Element | null | undefined): Item<N> | undefined {
    const item = element ? this.#state.view.find(element) : undefined;
    return this.#state.isRow(item) && item.isVisible ? item : undefined;
  }

  *#retry(visitor: Visitor | undefined): Steps {
    const state = this.#state;
    const { failure } = state;
    state.failure = undefined;
    if (failure?.children) state.items.read(failure);
    else if (failure) yield* this.#open(failure, visitor);
    state.changed();
  }

  *#click({ type, key, row, onHandle }: TreeCommand & { type: 'click' | 'dblclick' }, turn: Turn): Steps {
    const state = this.#state;
    state.items.settle();
    const item = this.#rowOf(row);
    if (!item) return;
    const toggles = onHandle && !item.leaf;
    turn.reordered = toggles || type === 'dblclick';
    if (type === 'dblclick') return toggles ? undefined : yield* this.#act(item, turn.visitor);
    const from = state.active;
    state.activate(item);
    if (toggles) yield* this.#toggle(item, turn.visitor);
    else this.#choose(item, from ?? item, { ...modifiersOf(key), key: 'click' }, turn);
  }

  *#press({ key: event, row, goal: seen, typed }: TreeCommand & { type: 'key' }, turn: Turn): Steps {
    const state = this.#state;
    const { key } = event;
    const { visitor } = turn;
    state.items.settle();
    const named = this.#rowOf(row);
    const item = named ?? state.active;
    if (!item || (event.altKey && !isCharacter(event))) return;
    const toggles = key === (item.expanded ? 'ArrowLeft' : 'ArrowRight');
    const acts = toggles || key === 'Enter' || key === '*' || (key === ' ' && !typed);
    // It was meant for a row that has gone, and not for the one in its place.
    if (acts && row !== undefined && !named && !this.#rowOf(seen)) return;
    turn.reordered = acts && key !== ' ' && !item.leaf;

    if (toggles && !this.#rowOf(seen)) yield* this.#toggle(item, visitor);
    else if (key === 'Enter') yield* this.#act(item, visitor);
    else if (key === '*') {
      turn.reordered = true;
      for (const sibling of item.parent?.children ?? [item]) yield* this.#open(sibling, visitor);
    } else if (key === ' ' && !typed) this.#choose(item, item, event, turn);
    else if (isShortcut(event, 'a') && this.#mode === 'multiple') state.select(state.rows(), visitor);
    else {
      // A label may show more than its text, so a script can only guess at a search.
      const goal = typed ? search(this.#outline, item, typed) : (this.#rowOf(seen) ?? goalOf(this.#outline, item, key));
      turn.reordered = typed !== '' && goal !== this.#rowOf(seen);
      if (!goal) return;
      state.activate(goal);
      if (!turn.isScripted) state.view.reveal(goal);
      this.#choose(goal, item, { ...modifiersOf(event), key: typed ? 'search' : key }, turn);
    }
  }

  #choose(item: Item<N>, from: Item<N>, event: Key, { visitor }: Turn): void {
    const state = this.#state;
    const former = this.#anchor;
    const { anchor, selection } = choose(
      this.#outline,
      this.#mode,
      { anchor: former, selection: [...state.selection] },
      from,
      item,
      event,
    );
    this.#anchor = anchor;
    if (anchor !== former) state.view.showAnchor(former, false);
    state.view.showAnchor(anchor, true);
    state.select(selection, visitor);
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
