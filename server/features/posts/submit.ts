// Turns a post into the messages that the script would have sent, so that it passes the same checks.

import { type ControlValue, fileSpecOf } from '../../../protocol/controls.ts';
import { EVENT, type ValueReport } from '../../../protocol/messages.ts';
import { idOf, isDisabled, isHtml } from '../../dom/index.ts';
import { takeInput } from '../../mirror/index.ts';
import { finishesWithin } from '../../session/promises.ts';
import type { Fields, Visit } from '../../session/visit.ts';
import { postedFiles } from '../files/uploads.ts';
import { type Control, earlierKeys, FORM_FIELD, type PostedForm, postedForms, submitListenersOf } from './forms.ts';

const LOOK_MS = 100;

/** A post that no browser made from our markup has no key. It is for the one form that has all its names. */
function findForm(forms: PostedForm[], fields: Fields): PostedForm | undefined {
  const keys = fields.get(FORM_FIELD)?.join('.').split('.', 2);
  if (keys) return keys.map((key) => forms.find((form) => form.key === key)).find(Boolean);
  const fitting = forms.filter(({ controls }) => {
    const names = new Set(controls.map(([, name]) => name));
    return [...fields.keys()].every((name) => names.has(name));
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Takes a value out of those that were posted under one name. A browser posts every line break as CR LF. */
function take(posted: unknown[], value: string): boolean {
  const index = posted.indexOf(value.replace(/\r?\n/g, '\r\n'));
  return index >= 0 && posted.splice(index, 1).length > 0;
}

/** Controls may share a name, so each takes its own values out of `posted`, in the order that a browser gives them. */
function takeValue(visit: Visit, control: Control, posted: (string | File)[]): ControlValue | undefined {
  if (isHtml(control, 'select')) {
    const options = [...control.options].filter((option) => !isDisabled(option));
    if (control.multiple) return options.filter(({ value }) => take(posted, value)).map(idOf);
    const wanted = posted.splice(0, 1);
    const chosen = options.find(({ value }) => take(wanted, value));
    return chosen && [idOf(chosen)];
  }
  if (control.type === 'checkbox' || control.type === 'radio') return take(posted, control.value);
  if (isHtml(control, 'input') && control.type === 'file') {
    const given = posted.splice(0, control.multiple ? Infinity : 1);
    const files = given.filter((file) => typeof file !== 'string').filter(({ name }) => name !== '');
    postedFiles.set(visit, (postedFiles.get(visit) ?? new Map()).set(control, files));
    return files.map(fileSpecOf);
  }
  const text = posted.shift();
  return typeof text === 'string' ? text.replaceAll('\r\n', '\n') : undefined;
}

function read(visit: Visit, { controls }: PostedForm, fields: Fields): [values: ValueReport[], submitter?: Control] {
  const values: ValueReport[] = [];
  let submitter: Control | undefined;
  for (const [control, name] of controls) {
    const posted = fields.get(name) ?? [];
    if (control.type === 'submit') {
      // An input with no value posts its label, which is the browser's own.
      const hasOwnLabel = isHtml(control, 'input') && !control.hasAttribute('value');
      if (hasOwnLabel ? posted.length > 0 : take(posted, control.value)) submitter ??= control;
    } else if (!isDisabled(control)) {
      const value = takeValue(visit, control, posted);
      if (value !== undefined) values.push([idOf(control), value, true]);
    }
  }
  return [values, submitter];
}

/** What the script does for `data-domcast-clear`. */
function clear({ form, controls }: PostedForm): void {
  const selector = form.getAttribute('data-domcast-clear');
  if (selector === '') form.reset();
  else if (selector) for (const [control] of controls) if (control.matches(selector)) control.value = '';
}

function refuse(visit: Visit, status: number, detail: string): void {
  Object.assign(visit.response, { status, detail });
  visit.close();
}

/** A listener that waits for the answer to a question, as at `confirm()`, would wait in vain. */
async function awaitListeners(visit: Visit): Promise<void> {
  const work = visit.viewer.pendingWork;
  while (work && !visit.lifetime.ended && !(await finishesWithin(LOOK_MS, work))) {
    if (visit.live.document.querySelector('dialog[role=alertdialog]:modal'))
      refuse(visit, 422, 'This step asks a question, which needs JavaScript.');
  }
}

/** Resolves once the form's listeners have finished. */
export async function submit(visit: Visit, fields: Fields): Promise<void> {
  const { viewer, live, response } = visit;
  if (response.location || response.isRefusal) return;
  const forms = postedForms(visit);
  const posted = findForm(forms, fields);
  if (!posted && forms.length === 0 && !fields.has(FORM_FIELD)) {
    response.setHeader('allow', 'GET, HEAD');
    return refuse(visit, 405, '');
  }
  if (!posted)
    return refuse(visit, 409, 'The page has changed, so nothing was done. Go back, reload it, and try again.');

  for (const { form, key } of forms) earlierKeys.set(form, key);
  const [values, submitter] = read(visit, posted, fields);
  visit.isPosting = true;
  const paces = [...new Set(submitListenersOf(posted.form).map(({ pace }) => pace))];
  for (const pace of paces) {
    const data = [submitter ? idOf(submitter) : 0];
    takeInput(live.mirror, viewer, [EVENT, 0, values, [idOf(posted.form), 'submit', true, pace, 0, [], data]]);
    if (pace === paces.at(-1) && !live.shared) clear(posted);
    await awaitListeners(visit);
  }
}
