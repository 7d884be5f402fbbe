import { DomcastError } from '../errors.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';
import { ask, asMethod, browserIdOf, checkTimeout, requireBrowser, type WaitOptions } from './questions.ts';

const WIDGET = 'data-domcast-widget';

function toJson(what: string, args: readonly unknown[]): string {
  try {
    return JSON.stringify(args);
  } catch (cause) {
    throw new DomcastError('ARGUMENT_INVALID', `${what}: the arguments cannot be sent as JSON.`, { cause });
  }
}

async function callWidget(
  visit: Visit,
  element: Element,
  name: string,
  args: readonly unknown[] = [],
  options: WaitOptions = {},
): Promise<unknown> {
  if (typeof name !== 'string' || !Array.isArray(args)) {
    throw new DomcastError('ARGUMENT_INVALID', "call() takes an element, a function's name and an array of arguments.");
  }
  const what = `call("${name}")`;
  requireBrowser(visit, what);
  const id = browserIdOf(visit, what, element);
  const widget = element.getAttribute(WIDGET);
  if (!widget) {
    throw new DomcastError('ARGUMENT_INVALID', `${what}: the <${element.localName}> has no ${WIDGET} attribute.`);
  }
  const timeoutMs = checkTimeout(what, options.timeoutMs);
  const json = toJson(what, args);
  return ask(visit, {
    what,
    timeoutMs,
    hint: `Check that a script of the page calls domcast.widget('${widget}', …), and that the function finishes.`,
    command: (question) => ['widgets', 'call', question, id, name, json, timeoutMs],
  });
}

export const widgets: Feature = { visitor: { call: asMethod(callWidget) }, attributes: { [WIDGET]: 'widgets' } };
