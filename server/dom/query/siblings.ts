/** What one run of a selector has found out, so that its cost does not grow with the square of the siblings. */
import { elementFrom, nextOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import type { Test } from './search.ts';

type Step = typeof nextOf;
type Answers = Map<DomElement, number>;

/** For each kind of question, the answers by test. */
const known = new Map<string, Map<Test, Answers>>();

export function forgetAnswers(): void {
  if (known.size > 0) known.clear();
}

function answersTo(question: string, test: Test): Answers {
  if (!known.has(question)) known.set(question, new Map());
  const byTest = known.get(question)!;
  if (!byTest.has(test)) byTest.set(test, new Map());
  return byTest.get(test)!;
}

export function remembering(test: Test): Test {
  return (element) => {
    const answers = answersTo('self', test);
    if (!answers.has(element)) answers.set(element, Number(test(element)));
    return answers.get(element) === 1;
  };
}

/** Each answer is the count for an element and all that lie beyond it. With `any`, it goes no higher than 1. */
function tally(element: DomElement, step: Step, test: Test, any: boolean): number {
  const answers = answersTo(`${step === nextOf} ${any}`, test);
  const passed: [DomElement, boolean][] = [];
  let at = elementFrom(step(element), step);
  while (at && !answers.has(at)) {
    const passes = test(at);
    passed.push([at, passes]);
    at = any && passes ? null : elementFrom(step(at), step);
  }
  let count = at ? answers.get(at)! : 0;
  for (const [sibling, passes] of passed.reverse()) {
    if (passes) count++;
    answers.set(sibling, count);
  }
  return count;
}

/** How many siblings on one side pass a test. */
export const countSiblings = (element: DomElement, step: Step, test: Test): number => tally(element, step, test, false);

export const hasSibling = (element: DomElement, step: Step, test: Test): boolean =>
  tally(element, step, test, true) > 0;
