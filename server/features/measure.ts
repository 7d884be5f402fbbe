import { DomcastError } from '../errors.ts';
import { answerInvalid, ask, browserIdOf, checkTimeout, requireBrowser } from '../session/questions.ts';
import type { Measurement, MeasureOptions } from '../session/types.ts';
import type { Visit } from '../session/visit.ts';

const WHAT = 'measure()';

export async function measure<Length extends string>(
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
