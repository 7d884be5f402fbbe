import type { Page, View } from '../../index.ts';
import { invalid } from '../checks.ts';
import { fromHtml, uniqueId } from '../markup.ts';
import { WindowPane } from './window-pane.ts';

export interface ConfirmOptions {
  /** Default: `Confirm`. */
  title?: string;
  /** The buttons' texts. Defaults: `OK` and `Cancel`. */
  yes?: string;
  no?: string;
  /** More classes for its parts, such as `{ yes: 'btn btn-danger' }`. */
  classes?: Partial<
    Record<'window' | 'bar' | 'title' | 'close' | 'content' | 'text' | 'buttons' | 'yes' | 'no', string>
  >;
}

const PARTS: Record<string, string> = {
  window: '.domcast-window',
  bar: '.domcast-window-bar',
  title: '.domcast-window-title',
  close: '.domcast-window-close',
  content: '.domcast-window-content',
  text: 'p',
  buttons: '.domcast-confirm-buttons',
  yes: '[value=true]',
  no: '[value=false]',
};

function checkClasses(classes: object): [selector: string, names: string[]][] {
  return Object.entries(classes).map(([part, names = '']) => {
    if (Object.hasOwn(PARTS, part) && typeof names === 'string') return [PARTS[part]!, names.match(/\S+/g) ?? []];
    throw invalid(`confirm() got classes.${part}. It takes a string for each of ${Object.keys(PARTS).join(', ')}.`);
  });
}

/** Asks in a modal window. Escape, the close button and the end of the page or view all count as no. */
export function confirm(page: Page | View, text: string, options: ConfirmOptions = {}): Promise<boolean> {
  const { title = 'Confirm', yes = 'OK', no = 'Cancel' } = options;
  if (!page?.document?.body || typeof text !== 'string')
    throw invalid("confirm() takes a session and a question: await confirm(session, 'Delete it?').");
  const classes = checkClasses(options.classes ?? {});
  if (page.signal.aborted) return Promise.resolve(false);
  const { document } = page;
  // A parent of its own, so that it does not take a pattern that the body holds for another window.
  const host = document.body.appendChild(fromHtml(document, '<div class="domcast-confirm"></div>'));
  const pane = new WindowPane(host, { title, modal: true, resizable: false });
  const question = Object.assign(document.createElement('p'), { id: uniqueId(document), textContent: text });
  const buttons = fromHtml(document, '<div class="domcast-confirm-buttons"></div>');
  // The answer is the promise's alone: a listener on the body is waiting for the page's own windows.
  for (const type of ['beforeclose', 'closed', 'moved'])
    host.addEventListener(type, (event) => event.stopPropagation());
  pane.content.append(question, buttons);
  pane.element.setAttribute('role', 'alertdialog');
  pane.element.setAttribute('aria-describedby', question.id);

  return new Promise((resolve) => {
    // No comes first and so gets the focus: a stray Enter must not agree to anything.
    for (const answer of [false, true]) {
      const button = buttons.appendChild(fromHtml(document, `<button type="button" value="${answer}"></button>`));
      button.textContent = answer ? yes : no;
      button.addEventListener('click', () => {
        resolve(answer);
        pane.close();
      });
    }
    for (const [selector, names] of classes) host.querySelector(selector)!.classList.add(...names);
    // The pane is in the body, so it would outlast a view.
    if ('root' in page) page.signal.addEventListener('abort', () => pane.dispose(), { signal: pane.signal });
    pane.signal.addEventListener('abort', () => {
      resolve(false);
      host.remove();
    });
  });
}
