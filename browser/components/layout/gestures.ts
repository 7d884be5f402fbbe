/** Something that the pointer or the arrow keys have taken hold of. */
export interface Gesture {
  /** By so many pixels from where it began. */
  move(x: number, y: number): void;
  finish(): void;
}

const STEP = 16;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const closest = ({ target }: Event, selector: string): HTMLElement | null =>
  target instanceof Element ? target.closest(selector) : null;

/** Follows the pointer until it lets go. Escape puts things back. */
export function drag(start: PointerEvent, handle: HTMLElement, gesture: Gesture): void {
  if (start.button !== 0 || !start.isPrimary) return;
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  let moved = false;
  const end = (): void => {
    listening.abort();
    if (moved) gesture.finish();
  };
  const onMove = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    if (pointerId !== start.pointerId || (!moved && clientX === start.clientX && clientY === start.clientY)) return;
    moved = true;
    gesture.move(clientX - start.clientX, clientY - start.clientY);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    if (moved) gesture.move(0, 0);
    end();
  };
  // With the capture, an <iframe> under the pointer cannot take its events.
  handle.setPointerCapture(start.pointerId);
  addEventListener('pointermove', onMove, options);
  addEventListener('keydown', onKey, options);
  for (const type of ['pointerup', 'pointercancel'] as const)
    addEventListener(type, ({ pointerId }) => pointerId === start.pointerId && end(), options);
}

/** How far an arrow key moves things. With Shift it is five times as far. */
export function stepOf({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): [number, number] | undefined {
  const arrow = altKey || ctrlKey || metaKey ? undefined : ARROWS[key];
  const pixels = shiftKey ? STEP * 5 : STEP;
  return arrow && [arrow[0] * pixels, arrow[1] * pixels];
}

export function nudge(event: KeyboardEvent, gesture: Gesture, [x, y]: [number, number]): void {
  event.preventDefault();
  gesture.move(x, y);
  gesture.finish();
}
