// Moves, resizes and raises windows, and keeps the focus in a modal one.

import { closest, drag, type Gesture, nudge, stepOf } from './layout/gestures.ts';
import { preview, report } from './layout/preview.ts';

const WINDOW = '.domcast-window';
const FOCUSABLE =
  'button, input, select, textarea, a[href], summary, [contenteditable]:not([contenteditable=false i]), [tabindex="0"]';
const CONTROLS = `${FOCUSABLE}, label, [tabindex], [controls], [role=button], [role=link], [role=checkbox], [role=switch]`;

type Bounds = Partial<Record<'x' | 'y' | 'width' | 'height', number>>;

const partOf = (dialog: Element, name: string): HTMLElement | null => dialog.querySelector(`:scope > ${name}`);
const clamp = (value: number, most: number): number => Math.round(Math.max(0, Math.min(value, most)));

/** Moves a window, or with an edge such as `nw` resizes it. */
function reshape(dialog: HTMLElement, edge = ''): Gesture {
  const bar = partOf(dialog, '.domcast-window-bar')!;
  const start = dialog.getBoundingClientRect();
  const { clientWidth } = document.documentElement;
  let bounds: Bounds = {};
  const show = (changes: Bounds): void => {
    bounds = { ...bounds, ...changes };
    preview(
      bar,
      dialog,
      Object.fromEntries(Object.entries(bounds).map(([side, value]) => [`--domcast-${side}`, `${value}px`])),
    );
  };

  function resize(x: number, y: number): void {
    const [west, north] = [edge.includes('w'), edge.includes('n')];
    show({
      ...(/[ew]/.test(edge) && {
        width: west ? clamp(start.width - x, start.right) : clamp(start.width + x, clientWidth - start.x),
      }),
      ...(/[ns]/.test(edge) && {
        height: north ? clamp(start.height - y, start.bottom) : clamp(start.height + y, innerHeight - start.y),
      }),
    });
    // The least size has had its say, and the opposite edges stay where they were.
    const { width, height } = dialog.getBoundingClientRect();
    show({
      x: Math.round(west ? start.right - width : start.x),
      y: Math.round(north ? start.bottom - height : start.y),
      ...('width' in bounds && { width }),
      ...('height' in bounds && { height }),
    });
  }

  const move = (x: number, y: number): void =>
    show({ x: clamp(start.x + x, clientWidth - start.width), y: clamp(start.y + y, innerHeight - start.height) });

  return { move: edge ? resize : move, finish: () => report(bar, 'bounds', bounds) };
}

function raise(event: Event): void {
  const dialog = closest(event, `${WINDOW}:not(:modal)`);
  if (!dialog) return;
  const layerOf = (element: Element): number => Number(getComputedStyle(element).getPropertyValue('--domcast-layer'));
  const others = [...document.querySelectorAll(`${WINDOW}[open]`)].filter((other) => other !== dialog);
  const top = Math.max(...others.map(layerOf));
  if (layerOf(dialog) > top) return;
  preview(dialog, dialog, { '--domcast-layer': top + 1 });
  report(dialog, 'raise');
}

/** Any custom element may be a control. */
const isControl = (node: EventTarget): boolean =>
  node instanceof Element &&
  (node.localName.includes('-') || node.matches(CONTROLS)) &&
  !node.matches('.domcast-window-move');

function grab(event: PointerEvent): void {
  const dialog = closest(event, WINDOW);
  const handle = closest(event, `${WINDOW} > [data-edge], .domcast-window-bar:has(> .domcast-window-move)`);
  if (!dialog || !handle) return;
  const path = event.composedPath();
  if (!path.slice(0, path.indexOf(handle)).some(isControl)) drag(event, handle, reshape(dialog, handle.dataset.edge));
}

const firstControl = (dialog: Element): HTMLElement | undefined =>
  [...dialog.querySelectorAll<HTMLElement>(FOCUSABLE)].find(
    (control) => control.checkVisibility() && !control.matches(':disabled'),
  );

/** Set while Shift+Tab goes round from the first control to the last. */
let goingBack = false;

function press(event: KeyboardEvent): void {
  // The focus falls to the body when its element is removed, and Escape should still work then.
  const dialog = closest(event, 'dialog') ?? [...document.querySelectorAll<HTMLElement>('dialog:modal')].at(-1);
  if (!dialog?.matches(WINDOW) || event.defaultPrevented || event.isComposing) return;
  const handle = closest(event, '.domcast-window-move, .domcast-window-resize');
  const step = stepOf(event);
  if (handle && step) {
    nudge(event, reshape(dialog, handle.dataset.edge), step);
  } else if (event.key === 'Escape' && !dialog.querySelector(':popover-open')) {
    event.preventDefault();
    if (!event.repeat) partOf(dialog, '.domcast-window-bar > .domcast-window-close')?.click();
  } else if (event.key === 'Tab' && event.shiftKey && event.target === firstControl(dialog)) {
    // The browser's own step back from the end marker finds the last control.
    goingBack = true;
    partOf(dialog, '.domcast-window-end')?.focus();
    goingBack = false;
  }
}

function goRound(event: FocusEvent): void {
  const end = closest(event, '.domcast-window-end');
  if (end && !goingBack) firstControl(end.parentElement!)?.focus();
}

/** Where the focus was before it went into each window. Browsers keep track of this for modal ones only. */
const cameFrom = new WeakMap<Node, HTMLElement>();

const closings = new MutationObserver((records) => {
  for (const { target } of records) {
    const hadFocus = document.activeElement === document.body || target.contains(document.activeElement);
    if (hadFocus && target instanceof HTMLDialogElement && !target.open)
      cameFrom.get(target)?.focus({ preventScroll: true });
  }
});

function noteOrigin(event: FocusEvent): void {
  const dialog = closest(event, `${WINDOW}:not(:modal)`);
  if (!dialog || !(event.relatedTarget instanceof HTMLElement) || dialog.contains(event.relatedTarget)) return;
  cameFrom.set(dialog, event.relatedTarget);
  closings.observe(dialog, { attributeFilter: ['open'] });
}

/** A form with `method="dialog"` would close the window without asking the server. */
function dismiss(event: SubmitEvent): void {
  const dialog = closest(event, 'dialog');
  const method = event.submitter?.getAttribute('formmethod') ?? closest(event, 'form')?.getAttribute('method');
  if (!dialog?.matches(WINDOW) || method?.toLowerCase() !== 'dialog' || event.defaultPrevented) return;
  event.preventDefault();
  report(dialog, 'dismiss');
}

addEventListener('pointerdown', raise, true);
addEventListener('focusin', raise, true);
addEventListener('pointerdown', grab);
addEventListener('keydown', press);
addEventListener('focusin', goRound);
addEventListener('focusin', noteOrigin);
addEventListener('submit', dismiss);
