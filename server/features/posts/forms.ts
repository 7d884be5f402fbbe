// The forms that listeners have taken over, and what their markup needs for a browser to post them by itself.

import { createHash } from 'node:crypto';
import { isHtml, listenersOf, windowOf } from '../../dom/index.ts';
import type { Scriptless } from '../../mirror/index.ts';
import type { Visit } from '../../session/visit.ts';

/** The hidden field that says which form was posted. */
export const FORM_FIELD = 'domcast-form';

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLButtonElement;

/** A form that posts to its own page. */
export interface PostedForm {
  form: HTMLFormElement;
  /** Each control with the name that it is posted by. */
  controls: [Control, string][];
  /** The same in every mount that has this form. */
  key: string;
}

/** Each form's key before a post's listeners ran. What they change may or may not be in the next mount. */
export const earlierKeys = new WeakMap<Element, string>();

export function submitListenersOf(form: Element): ReturnType<typeof listenersOf> {
  const route: (Node | Window)[] = [windowOf(form.ownerDocument)];
  for (let node: Node | null = form; node; node = node.parentNode) route.push(node);
  return route.flatMap((target) => listenersOf(target).filter(({ type }) => type === 'submit'));
}

/** A form that says `get` or `dialog` means it. */
function takenForms({ live: { document, mirror } }: Visit): HTMLFormElement[] {
  mirror.commit();
  if (!mirror.needs.eventTypes.includes('submit')) return [];
  return [...document.querySelectorAll('form:not([method=get i], [method=dialog i])')]
    .filter((form) => isHtml(form, 'form'))
    .filter((form) => submitListenersOf(form).some(({ preventDefault }) => preventDefault));
}

function postsHere(form: Element, { url }: Visit): boolean {
  const action = form.getAttribute('action');
  if (!action) return true;
  const target = URL.canParse(action, form.baseURI) ? new URL(action, form.baseURI) : undefined;
  return target?.host === url.host && target.pathname === url.pathname;
}

const isControl = (element: Element): element is Control =>
  (isHtml(element, 'input') || isHtml(element, 'select') || isHtml(element, 'textarea') || isHtml(element, 'button')) &&
  element.type !== 'button' &&
  element.type !== 'reset';

/** A browser leaves out a control with no name, though listeners can read one. */
const controlsOf = (form: HTMLFormElement): [Control, string][] =>
  [...form.elements]
    .filter(isControl)
    .map((control, index) => [control, control.name || `domcast-${control.id || index}`]);

/** What a form is about: its list item or table row, or else as much of the page as holds no form like it. */
function rowOf(form: Element, alike: (Element | undefined)[]): Element | null {
  const others = alike.filter((other) => other !== undefined);
  if (others.length === 0) return form.closest('li, tr');
  let row = form;
  while (row.parentElement && !others.some((other) => row.parentElement!.contains(other))) row = row.parentElement;
  return row;
}

const digest = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 12);

/** A key is made of what the form says, and not of its place, so a post never reaches the row that took that place. */
function withKeys(forms: HTMLFormElement[]): PostedForm[] {
  const kinds = new Map<string, (PostedForm & { isNamed: boolean })[]>();
  for (const form of forms) {
    const controls = controlsOf(form);
    const hidden = controls.flatMap(([{ type, value }]) => (type === 'hidden' ? value : []));
    const id = form.getAttribute('id');
    const key = digest(id, hidden, [...new Set(controls.map(([, name]) => name))]);
    if (!kinds.has(key)) kinds.set(key, []);
    kinds.get(key)!.push({ form, controls, key, isNamed: !!id || hidden.length > 0 });
  }
  const counts = new Map<string, number>();
  return [...kinds.values()].flatMap((kind) =>
    kind.map(({ form, controls, key, isNamed }, index) => {
      const row = isNamed && kind.length === 1 ? null : rowOf(form, [kind[index - 1]?.form, kind[index + 1]?.form]);
      const said = digest(key, row?.textContent);
      counts.set(said, (counts.get(said) ?? 0) + 1);
      return { form, controls, key: said + counts.get(said) };
    }),
  );
}

export const postedForms = (visit: Visit): PostedForm[] =>
  withKeys(takenForms(visit).filter((form) => postsHere(form, visit)));

export function scriptless(visit: Visit): Scriptless | undefined {
  const forms = takenForms(visit);
  if (forms.length === 0) return undefined;
  // With no method, a browser would put the fields in a URL, and so in logs and in its history.
  const markup: Scriptless = new Map(forms.map((form) => [form, { attributes: { method: 'post' } }]));
  for (const { form, controls, key } of withKeys(forms.filter((form) => postsHere(form, visit)))) {
    const hasFiles = controls.some(([{ type }]) => type === 'file');
    markup.set(form, {
      attributes: { method: 'post', ...(hasFiles && { enctype: 'multipart/form-data' }) },
      field: [FORM_FIELD, [...new Set([key, earlierKeys.get(form) ?? key])].join('.')],
    });
    for (const [control, name] of controls) if (!control.name) markup.set(control, { attributes: { name } });
  }
  return markup;
}
