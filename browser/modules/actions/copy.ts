import { announce, call, listen } from '../../dom.ts';
import { attributeOf, closestWith, nearest } from '../shared/elements.ts';

const ATTRIBUTE = 'data-domcast-copy';
const COPIED = 'data-domcast-copied';
const COPIED_MS = 2000;

const timers = new WeakMap<Element, ReturnType<typeof setTimeout>>();

function textOf(source: Element): string {
  if (source instanceof HTMLInputElement || source instanceof HTMLTextAreaElement) return source.value;
  // biome-ignore lint/performance/useDomNodeTextContent: only innerText has the line breaks that the user sees
  return source instanceof HTMLElement ? source.innerText : source.textContent;
}

/** Browsers give `navigator.clipboard` to secure pages only, and may refuse it in a frame. */
function copyByCommand(text: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  addEventListener('copy', fill, true);
  const copied = call<boolean>(document, 'execCommand', 'copy');
  removeEventListener('copy', fill, true);
  return copied;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text);
  }
}

export function startCopy(): void {
  listen('click', async ({ target }) => {
    const button = closestWith(target, ATTRIBUTE);
    if (!button) return;
    const selector = attributeOf(button, ATTRIBUTE);
    const source = selector ? nearest(button, selector) : button;
    if (!source || !(await copy(textOf(source)))) {
      announce(button, 'error', 'copy-failed');
      return;
    }
    button.toggleAttribute(COPIED, true);
    clearTimeout(timers.get(button));
    timers.set(
      button,
      setTimeout(() => button.removeAttribute(COPIED), COPIED_MS),
    );
    announce(button, 'copy', null);
  });
}
