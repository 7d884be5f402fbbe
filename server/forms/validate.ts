import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isDisabled } from '../dom/index.ts';
import { type Field, faceOf, fieldsOf, invalid, typeOf } from './fields.ts';
import { type Classes, Notice, type Problem } from './messages.ts';
import { readForm } from './read.ts';

export interface ValidateFormOptions {
  /** Whether the first field with a message gets the focus. Default: true. */
  focus?: boolean;
  /** Classes for each control that has a message, such as Bootstrap's `is-invalid`. */
  invalidClass?: string;
  /** Classes for each message's element, such as Bootstrap's `invalid-feedback`. */
  messageClass?: string;
}

const reports = new WeakMap<Element, Report>();

/**
 * Checks `readForm(form)` against a Standard Schema, such as Zod's or Valibot's, and shows each message at its field.
 * A message goes as soon as the visitor has mended its field. The result is the schema's own: `value`, or `issues`.
 */
export async function validateForm<Schema extends StandardSchemaV1>(
  form: Element,
  schema: Schema,
  { focus = true, invalidClass = '', messageClass = '' }: ValidateFormOptions = {},
): Promise<StandardSchemaV1.Result<StandardSchemaV1.InferOutput<Schema>>> {
  const data = readForm(form);
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw invalid('validateForm takes a Standard Schema, such as z.object({ name: z.string() }) from Zod.');
  }
  if (typeof invalidClass !== 'string' || typeof messageClass !== 'string') {
    throw invalid("invalidClass and messageClass are strings of class names, such as 'is-invalid'.");
  }
  const report = reports.get(form) ?? new Report(form);
  reports.set(form, report);
  report.classes = { control: invalidClass, message: messageClass };
  return report.validate(schema, data, focus);
}

/** The messages that one form shows. */
class Report {
  classes: Classes = { control: '', message: '' };
  readonly #form: Element;
  readonly #notices = new Map<string, Notice>();
  #schema: StandardSchemaV1 | undefined;
  // A schema may be asynchronous, so answers can overtake each other. Only the latest question's is shown.
  #validations = 0;
  #rechecks = 0;

  constructor(form: Element) {
    this.#form = form;
  }

  async validate(schema: StandardSchemaV1, data: unknown, focus: boolean): Promise<StandardSchemaV1.Result<unknown>> {
    const turn = ++this.#validations;
    const result = await schema['~standard'].validate(data);
    if (turn === this.#validations) {
      this.#schema = schema;
      this.#rechecks++;
      const problems = problemsOf(this.#form, result.issues ?? []);
      this.#show(problems);
      if (focus) problems.find(({ controls }) => controls.length > 0)?.controls[0]?.focus();
    }
    // Valibot gives a value along with its issues, which would pass for a valid one.
    return result.issues ? { issues: result.issues } : { value: result.value };
  }

  /** Updates the messages that are shown, and adds none: the visitor has not finished with the other fields. */
  readonly #recheck = async (): Promise<void> => {
    const turn = ++this.#rechecks;
    const result = await this.#schema?.['~standard'].validate(readForm(this.#form));
    if (turn !== this.#rechecks) return;
    this.#show(problemsOf(this.#form, result?.issues ?? []).filter(({ name }) => this.#notices.has(name)));
  };

  readonly #reset = (): void => {
    this.#validations++;
    this.#show([]);
  };

  #show(problems: Problem[]): void {
    const form = this.#form;
    const wasEmpty = this.#notices.size === 0;
    for (const [name, notice] of this.#notices) {
      if (notice.isIn(form) && problems.some((problem) => problem.name === name)) continue;
      notice.clear();
      this.#notices.delete(name);
    }
    for (const problem of problems) {
      const notice = this.#notices.get(problem.name) ?? new Notice(form, problem, this.classes);
      this.#notices.set(problem.name, notice);
      notice.show(problem);
    }
    // Keystrokes cross the wire only while there is a message to clear.
    if (wasEmpty && problems.length > 0) {
      for (const type of ['input', 'change']) form.addEventListener(type, this.#recheck);
      form.addEventListener('reset', this.#reset);
    } else if (!wasEmpty && problems.length === 0) {
      for (const type of ['input', 'change']) form.removeEventListener(type, this.#recheck);
      form.removeEventListener('reset', this.#reset);
    }
  }
}

/** In the order of the fields. An issue with no control that the visitor can change belongs to the whole form. */
function problemsOf(form: Element, issues: readonly StandardSchemaV1.Issue[]): Problem[] {
  const whole: Problem = { name: '', controls: [], messages: [] };
  const problems = new Map<Field, Problem>();
  for (const field of fieldsOf(form)) {
    const controls = field.controls
      .map(faceOf)
      .filter((control) => !/^(hidden|output)$/.test(typeOf(control)) && !isDisabled(control));
    if (controls.length > 0) problems.set(field, { name: field.name, controls, messages: [] });
  }
  const fields = [...problems.keys()];
  for (const { message, path = [] } of issues) {
    const keys = path.map((segment) => String(typeof segment === 'object' ? segment.key : segment));
    const field =
      fields.find(({ path }) => path.every((key, depth) => key === keys[depth])) ??
      fields.find(({ path }) => path.every((key, depth) => key.toLowerCase() === keys[depth]?.toLowerCase()));
    const { messages } = (field && problems.get(field)) ?? whole;
    if (!messages.includes(message)) messages.push(message);
  }
  return [whole, ...problems.values()].filter(({ messages }) => messages.length > 0);
}
