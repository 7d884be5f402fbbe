// The server acts on keys. This only keeps the page from acting on them too, and moves the focus to and from an edit.

import { isCharacter, isTaken } from '../support/keys.ts';
import { watch } from '../support/mount.ts';

export function guideKeys(grid: HTMLTableElement, signal: AbortSignal): void {
  /** This browser has done something that may open an edit, or leave one open, perhaps before this script ran. */
  let expectsField = true;
  /** The last key may have been typed into an edit that has not arrived yet. */
  let mayBeTyping = false;
  const fieldOf = () => grid.querySelector<HTMLInputElement>('.domcast-editor');
  const isWaiting = (): boolean =>
    grid.hasAttribute('data-domcast-pending') || grid.querySelector('tbody [data-domcast-pending]') !== null;

  // While keys are on their way, later ones must take the same way, or they would overtake them.
  function handOver(): void {
    if (!expectsField || isWaiting()) return;
    expectsField = mayBeTyping = false;
    const field = fieldOf();
    if (!field || document.activeElement !== grid) return;
    const [start = field.value.length, end = start] = field.dataset.caret?.split(' ').map(Number) ?? [];
    field.focus({ preventScroll: true });
    field.setSelectionRange(start, end);
  }

  function onKey(event: KeyboardEvent): void {
    const { key, target } = event;
    if (target === fieldOf()) {
      if (event.isComposing || !/^(Enter|Escape|Tab|ArrowUp|ArrowDown)$/.test(key)) return;
      event.preventDefault();
      grid.focus({ preventScroll: true });
    } else if (target === grid) {
      if (isTaken(event) || (mayBeTyping && /^(Tab|Escape)$/.test(key))) event.preventDefault();
      if (key === 'Shift') return;
      mayBeTyping = !grid.hasAttribute('aria-readonly') && (isCharacter(event) || /^(Enter|F2|Backspace)$/.test(key));
    } else {
      return;
    }
    expectsField = true;
  }

  function onClick(): void {
    expectsField = true;
  }

  grid.addEventListener('keydown', onKey, { signal });
  grid.addEventListener('dblclick', onClick, { signal });
  grid.addEventListener('click', () => fieldOf() && onClick(), { signal });
  watch(grid, signal, handOver);
  handOver();
}
