import type { Refusal } from '../../../protocol/modules.ts';
import { note } from './core.ts';

/** Tells the server why its question has no answer. */
export function refuse(question: string, code: Refusal, detail = ''): void {
  note('answer', [question, code, detail.slice(0, 500)]);
}

export function answer(question: string, value: unknown): void {
  try {
    if (!note('answer', value === undefined ? [question, null] : [question, null, value])) {
      refuse(question, 'ANSWER_INVALID', 'It is larger than limits.messageBytes.');
    }
  } catch (error) {
    refuse(question, 'ANSWER_INVALID', `${error}`);
  }
}
