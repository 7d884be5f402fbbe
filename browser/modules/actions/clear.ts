import type { Core } from '../../core.ts';
import { call, get, listen } from '../../dom.ts';
import { attributeOf } from '../shared/elements.ts';

function clear({ known, touch }: Core, form: HTMLFormElement, selector: string): void {
  if (!selector) call(form, 'reset');
  for (const field of get(form, 'elements')) {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) continue;
    if (selector) {
      if (!field.matches(selector)) continue;
      field.value = '';
    }
    // The listener may clear its copy too, so the same line typed again has to count as news.
    known.delete(field);
    touch(field);
  }
}

export function startClear(core: Core): void {
  const posted = (): number => core.outbox.handled + core.outbox.queue.length;
  listen('domcast:send', ({ target: form, detail }: CustomEvent<Event>) => {
    if (detail.type !== 'submit' || !(form instanceof HTMLFormElement)) return;
    const selector = attributeOf(form, 'data-domcast-clear');
    const before = posted();
    // By then the values have been read. A submit that was declined or held back leaves the text where it is.
    if (selector !== null) queueMicrotask(() => posted() > before && clear(core, form, selector));
  });
}
