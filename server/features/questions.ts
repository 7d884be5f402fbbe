// What the server asks a browser, and waits for.

import type { Command, Refusal } from '../../protocol/modules.ts';
import type { Id } from '../../protocol/nodes.ts';
import { idOf, isElement, isNode } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { LONGEST_TIMER_MS } from '../limits.ts';
import { notReady } from '../session/deadlock.ts';
import { newId } from '../session/ids.ts';
import { endedError } from '../session/lifetime.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';

const DEFAULT_MS = 10_000;

/** The refusals that a browser may give. It cannot make up a code. */
const REFUSALS: ReadonlyMap<string, string> = new Map<Refusal, string>([
  ['ELEMENT_GONE', "The element is no longer in the browser's page."],
  ['ANSWER_INVALID', 'The answer could not be sent as JSON.'],
  ['LENGTH_INVALID', 'This is not a CSS length:'],
  ['WIDGET_FAILED', 'The widget threw.'],
  ['WIDGET_FUNCTION_MISSING', 'The widget has no such function. Its mount, update and destroy cannot be called.'],
]);

export interface WaitOptions {
  /** How long to wait for the browser. Default: 10 s. */
  timeoutMs?: number | undefined;
}

interface Question {
  /** The call, as error messages name it. */
  what: string;
  timeoutMs: number;
  /** What else to check if no answer comes. */
  hint?: string;
  /** The browser module and its arguments. */
  command(id: string): Command;
}

/** By visit, then by question. */
const waiting = new WeakMap<Visit, Map<unknown, (refusal: unknown, value: unknown) => void>>();

export function checkTimeout(what: string, timeoutMs = DEFAULT_MS): number {
  if (typeof timeoutMs === 'number' && timeoutMs >= 1 && timeoutMs <= LONGEST_TIMER_MS) return timeoutMs;
  throw new DomcastError('ARGUMENT_INVALID', `${what}: timeoutMs is ${timeoutMs}. Give from 1 to ${LONGEST_TIMER_MS}.`);
}

export function checkElement(what: string, element: unknown): Element {
  if (isNode(element) && isElement(element)) return element;
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `${what} takes an element, but got ${element === null ? null : typeof element}.`,
  );
}

export function requireBrowser(visit: Visit, what: string): void {
  if (visit.lifetime.ended) throw endedError();
  if (visit.mounting) throw notReady(what);
}

/** The id by which the visitor's browser knows an element, once it has applied the changes so far. */
export function browserIdOf({ live: { mirror } }: Visit, what: string, element: Element): Id {
  checkElement(what, element);
  mirror.commit();
  if (element.ownerDocument === mirror.document && element.isConnected && idOf(element)) return idOf(element);
  throw new DomcastError('ELEMENT_GONE', `${what}: the <${element.localName}> is not in this visitor's page.`);
}

/** Any visitor can make such a promise reject by leaving, so one that nobody awaits must not end the process. */
export function mayGoUnawaited<T>(visit: Visit, promise: Promise<T>): Promise<T> {
  promise.catch((error) => visit.log.debug({ code: error?.code }, 'A request to the browser failed.'));
  return promise;
}

/** Makes a visitor's method of a request to the browser. */
export const asMethod = <Args extends unknown[], Result>(request: (visit: Visit, ...args: Args) => Promise<Result>) =>
  function (this: Visit, ...args: Args): Promise<Result> {
    return mayGoUnawaited(this, request(this, ...args));
  };

export const answerInvalid = (what: string): DomcastError =>
  new DomcastError('ANSWER_INVALID', `${what}: the browser's answer does not have the expected shape.`);

/** Resolves to the browser's answer, which is untrusted data. */
export function ask(visit: Visit, { what, timeoutMs, hint = '', command }: Question): Promise<unknown> {
  // Random, so that a late answer to a session that is gone cannot be taken for an answer to its successor.
  const id = newId();
  const open = waiting.get(visit) ?? new Map();
  waiting.set(visit, open);
  visit.command(...command(id));

  return new Promise((resolve, reject) => {
    const finish = (error: Error | undefined, value?: unknown): void => {
      clearTimeout(timer);
      visit.signal.removeEventListener('abort', onEnd);
      open.delete(id);
      if (error) reject(error);
      else resolve(value);
    };
    const onEnd = (): void => finish(endedError());
    const timer = setTimeout(() => {
      const cause = visit.connected ? hint : 'It is not connected.';
      finish(
        new DomcastError('BROWSER_TIMEOUT', `${what}: the browser did not answer in ${timeoutMs} ms. ${cause}`.trim()),
      );
    }, timeoutMs);
    visit.signal.addEventListener('abort', onEnd);
    open.set(id, (refusal: unknown, value: unknown) =>
      finish(refusal === null ? undefined : refusalError(what, refusal, value), value),
    );
  });
}

function refusalError(what: string, code: unknown, detail: unknown): DomcastError {
  if (typeof code !== 'string' || typeof detail !== 'string' || !REFUSALS.has(code)) return answerInvalid(what);
  return new DomcastError(code, `${what}: ${REFUSALS.get(code)} ${detail.slice(0, 500)}`.trim());
}

export const questions: Feature = {
  notes: { answer: (visit, [id, refusal, value]) => waiting.get(visit)?.get(id)?.(refusal, value) },
};
