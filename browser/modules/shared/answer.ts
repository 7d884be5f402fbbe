import type { Core } from '../../core.ts';

/** Tells the server why its question has no answer. */
export function refuse({ note }: Core, question: string, code: string, detail = ''): void {
  note('answer', [question, code, detail.slice(0, 500)]);
}

export function answer(core: Core, question: string, value: unknown): void {
  try {
    if (!core.note('answer', [question, null, ...(value === undefined ? [] : [value])])) {
      refuse(core, question, 'ANSWER_INVALID', 'It is larger than limits.messageBytes.');
    }
  } catch (error) {
    refuse(core, question, 'ANSWER_INVALID', `${error}`);
  }
}
