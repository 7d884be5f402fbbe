import { DomcastError } from '../errors.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';
import {
  answerInvalid,
  ask,
  asMethod,
  browserIdOf,
  checkTimeout,
  requireBrowser,
  type WaitOptions,
} from './questions.ts';

const WHAT = 'measure()';

export interface MeasureOptions<Length extends string = string> extends WaitOptions {
  /** CSS lengths to turn into pixels, such as `2em`. A percentage is of the element's content width. */
  lengths?: readonly Length[] | undefined;
}

/** All in CSS pixels. */
export interface Measurement<Length extends string = string> {
  /** The border box, from the viewport's corner. */
  box: { x: number; y: number; width: number; height: number };
  /** How far the element is scrolled, and the size of all that it holds. */
  scroll: { left: number; top: number; width: number; height: number };
  viewport: { width: number; height: number; scrollX: number; scrollY: number; pixelRatio: number };
  lengths: Record<Length, number>;
}

async function measure<Length extends string>(
  visit: Visit,
  element: Element,
  { lengths: given = [], timeoutMs }: MeasureOptions<Length> = {},
): Promise<Measurement<Length>> {
  requireBrowser(visit, WHAT);
  // A copy has no holes for `some` to step over, and cannot change before it is sent.
  const lengths = Array.isArray(given) ? [...given] : undefined;
  if (!lengths || lengths.some((length) => typeof length !== 'string')) {
    throw new DomcastError('ARGUMENT_INVALID', `${WHAT}: lengths must be an array of strings, such as ['1em', '50%'].`);
  }
  const id = browserIdOf(visit, WHAT, element);
  const numbers = await ask(visit, {
    what: WHAT,
    timeoutMs: checkTimeout(WHAT, timeoutMs),
    command: (question) => ['measure', question, id, lengths],
  });

  let at = 0;
  const next = (): number => {
    const value = Array.isArray(numbers) ? numbers[at++] : undefined;
    if (Number.isFinite(value)) return value;
    throw answerInvalid(WHAT);
  };
  return {
    box: { x: next(), y: next(), width: next(), height: next() },
    scroll: { left: next(), top: next(), width: next(), height: next() },
    viewport: { width: next(), height: next(), scrollX: next(), scrollY: next(), pixelRatio: next() },
    lengths: Object.fromEntries(lengths.map((length) => [length, next()])),
  };
}

export const measuring: Feature = { visitor: { measure: asMethod(measure) } };
