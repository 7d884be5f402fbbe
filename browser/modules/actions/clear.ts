import { call, get, listen } from '../../dom.ts';
import type { Queued } from '../../outbox.ts';
import { outbox, reportedValues, touch } from '../shared/core.ts';
import { attributeOf } from '../shared/elements.ts';

type Field = HTMLInputElement | HTMLTextAreaElement;

/** Text that was cleared, kept until the server has handled the message that carries it. Oldest first. */
let inFlight: { message: Queued; field: Field; text: string }[] = [];

const isField = (element: Element): element is Field =>
  element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;

const posted = (): number => outbox.$handled + outbox.$queue.length;

/** The listener may clear its copy too, so even the same line typed again has to count as news. */
function report(field: Field): void {
  reportedValues.delete(field);
  touch(field);
}

function clear(form: HTMLFormElement, selector: string): void {
  const fields = [...get(form, 'elements')].filter(isField).filter((field) => field.matches(selector || '*'));
  const texts = fields.map((field) => field.value);
  if (!selector) call(form, 'reset');
  inFlight = inFlight.filter(({ message }) => outbox.$queue.includes(message));
  for (const [index, field] of fields.entries()) {
    const text = texts[index]!;
    if (selector) field.value = '';
    if (field.value !== text && field.type !== 'file') inFlight.push({ message: outbox.$queue.at(-1)!, field, text });
    report(field);
  }
}

/** A submit that could not be delivered has lost its target. Its text goes back, before whatever has been typed since. */
function giveBack(): void {
  const lost = inFlight.filter(({ message: [, target] }) => !target);
  inFlight = inFlight.filter((each) => !lost.includes(each));
  for (const { field, text } of lost.reverse()) {
    const isProse = /^(text|search|textarea)$/.test(field.type);
    if (field.value === field.defaultValue || !field.value) field.value = text;
    else if (isProse) field.value = [text, field.value].join(field.type === 'textarea' ? '\n' : ' ');
    report(field);
  }
}

export function startClear(): void {
  listen('domcast:send', ({ target: form, detail }: CustomEvent<Event>) => {
    if (detail.type !== 'submit' || !(form instanceof HTMLFormElement)) return;
    const selector = attributeOf(form, 'data-domcast-clear');
    const before = posted();
    // By then the values have been read. A submit that was declined or held back leaves the text where it is.
    if (selector !== null) queueMicrotask(() => posted() > before && clear(form, selector));
  });
  listen('domcast:error', ({ detail }: CustomEvent<string>) => detail === 'undelivered' && giveBack());
}
