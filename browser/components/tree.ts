// The browser's part of a Tree. It shows at once what a key or a click will do, and tells the server.

import { isInControl } from '../../protocol/cells/controls.ts';
import { modifiersOf } from '../../protocol/cells/keys.ts';
import { type TreeCommand, Typing } from '../../protocol/cells/tree.ts';
import { Commands } from './support/commands.ts';
import { isTaken } from './support/keys.ts';
import { CursorMark, Marks } from './support/marks.ts';
import { mountEach } from './support/mount.ts';
import { Guess } from './tree/guess.ts';

function guide(list: HTMLElement, signal: AbortSignal): void {
  const typing = new Typing();
  const cursor = new CursorMark(list);
  const [open, selected] = [new Marks('open'), new Marks('selected')];
  const commands = new Commands<TreeCommand>(list, signal, show);
  let revealed: Element | undefined;
  /** What the button went down on, and whether the click that this makes has been sent. */
  let press: { target: EventTarget | null; isSent?: boolean } | undefined;

  function show(isOwnDoing: boolean): void {
    const guess = new Guess(list, commands.unanswered);
    open.set([...guess.opened].map(([row, isOpen]) => [row, `${isOpen}`]));
    selected.set(guess.selectionChanges.map(([row, isSelected]) => [row, `${isSelected}`]));
    cursor.show(guess.active);
    if (isOwnDoing && guess.active !== revealed) guess.active?.firstElementChild?.scrollIntoView({ block: 'nearest' });
    revealed = guess.active;
  }

  function onKey(event: KeyboardEvent): void {
    if (event.target !== list) return;
    const typed = typing.add(event, event.timeStamp);
    if (!isTaken(event)) return;
    event.preventDefault();
    commands.inTurn(event, () => {
      const guess = new Guess(list, commands.unanswered);
      const key = { ...modifiersOf(event), key: event.key };
      // A key shows the cursor even if it does not move it.
      revealed = undefined;
      commands.send({ type: 'key', key, typed, row: guess.active, goal: guess.goalFor(key, typed) });
    });
  }

  function sendClick(event: MouseEvent): void {
    const { target } = event;
    if (!(target instanceof Element) || isInControl(target, list)) return;
    const row = target.closest('.domcast-node')?.parentElement ?? target;
    const type = event.type === 'dblclick' ? 'dblclick' : 'click';
    const onHandle = target.closest('.domcast-handle') !== null;
    if (row.matches('[role=treeitem]'))
      commands.inTurn(event, () => commands.send({ type, key: modifiersOf(event), row, onHandle }));
  }

  /** The click is sent just before it happens, so that the application's listeners to it find its row selected. */
  function onUp(event: MouseEvent): void {
    if (event.button !== 0 || press?.target !== event.target || !commands.isStarted) return;
    press.isSent = true;
    sendClick(event);
  }

  function onClick(event: MouseEvent): void {
    // A screen reader or a script clicks with no button going down.
    if (!press?.isSent || event.detail === 0) sendClick(event);
    press = undefined;
  }

  list.addEventListener('mousedown', ({ target }) => (press = { target }), { signal, capture: true });
  list.addEventListener('mouseup', onUp, { signal });
  list.addEventListener('keydown', onKey, { signal });
  list.addEventListener('click', onClick, { signal });
  list.addEventListener('dblclick', sendClick, { signal });
}

export default function start(): void {
  mountEach('domcast-tree-list', guide);
}
