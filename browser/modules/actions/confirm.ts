import { listen } from '../../dom.ts';
import { idOf, reportedValues } from '../shared/core.ts';
import { attributeOf, closestWith } from '../shared/elements.ts';

const ATTRIBUTE = 'data-domcast-confirm';

/** The answer for the gesture under way. One click can be followed by a label's click, a change and a submit. */
let gesture: { event: Event; holder: Element; agreed: boolean } | undefined;

/** The element whose question an event has to pass: a form's at a submit, a select's at a change, others' at a click. */
function holderFor(event: Event): Element | null {
  const holder = closestWith(event.target, ATTRIBUTE);
  if (event instanceof SubmitEvent) return closestWith(event.submitter, ATTRIBUTE) ?? holder;
  if (holder instanceof HTMLSelectElement) return event.type === 'click' ? null : holder;
  return event.type === 'click' && !(holder instanceof HTMLFormElement) ? holder : null;
}

/** A select's change cannot be cancelled, so it goes back to what the server has. */
function restore(select: HTMLSelectElement): void {
  const ids = reportedValues.get(select)?.split(',');
  for (const option of select.options) option.selected = ids?.includes(`${idOf(option)}`) ?? option.defaultSelected;
}

function isSameGesture(event: Event, holder: Element): boolean {
  if (!gesture) return false;
  if (event === gesture.event || event.type !== gesture.event.type) return true;
  return holder === gesture.holder && event.target !== gesture.event.target;
}

function forget(): void {
  gesture = undefined;
}

export function startConfirm(): void {
  function isDeclined(event: Event): boolean {
    const holder = holderFor(event);
    if (!holder) return false;
    if (!isSameGesture(event, holder)) {
      gesture = { event, holder, agreed: confirm(attributeOf(holder, ATTRIBUTE) || 'Are you sure?') };
      setTimeout(forget);
    }
    if (gesture!.agreed) return false;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (holder instanceof HTMLSelectElement) restore(holder);
    return true;
  }

  const types = ['click', 'submit', 'input', 'change'];
  // The script sees an event before this module does. Events that no server listener wants come only here.
  listen('domcast:send', (sending: CustomEvent<Event>) => {
    if (types.includes(sending.detail.type) && isDeclined(sending.detail)) sending.preventDefault();
  });
  for (const type of types) listen(type, isDeclined);
  // Input can overtake a timer.
  for (const type of ['pointerdown', 'keydown']) listen(type, forget);
}
