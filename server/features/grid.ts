// Takes the edits that the browser has made in a `data-domcast-grid`: checks each, has them saved, and answers.

import {
  type Field,
  GRID,
  isField,
  isLocked,
  NOT_SAVED,
  type Objection,
  SAVED,
  shownText,
  showText,
  storedText,
  storeText,
  UNFIT,
} from '../../protocol/cells/fields.ts';
import { isElement } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { isThenable, liveDocumentOf } from '../session/live-document.ts';
import { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';
import { checkElement } from './questions.ts';
import type { Visitor } from './types.ts';

export interface GridEdit {
  readonly field: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;
  readonly text: string;
  /** The text that was stored until now. */
  readonly before: string;
}

export interface EditableGridOptions {
  /** Turns what was typed or pasted into the text to store. */
  parse?: ((text: string, field: GridEdit['field']) => string) | undefined;
  /** Gives a message to refuse a text, after `parse` and the field's own constraints. */
  validate?: ((text: string, field: GridEdit['field'], visitor: Visitor) => string | undefined) | undefined;
  /** Gets all that one action changed, an undo too. It refuses the lot by giving a message. */
  save?: ((edits: GridEdit[], visitor: Visitor) => unknown) | undefined;
}

/** An edit that was made, as its visitor may undo it. */
interface Made {
  readonly step: number;
  readonly field: Field;
  before: string;
  after: string;
}

/** How many characters one visitor's edits may keep, and what each counts for besides its texts. */
const HISTORY_SIZE = 1_000_000;
const ENTRY_SIZE = 50;

function trim(history: Made[]): void {
  let size = 0;
  const isTooOld = ({ before, after }: Made): boolean => {
    size += before.length + after.length + ENTRY_SIZE;
    return size > HISTORY_SIZE;
  };
  history.splice(0, history.findLastIndex(isTooOld) + 1);
}

/** Gives the text as the field would hold it, or why it would not. The copy keeps a refused text from other visitors. */
function tryOut(field: Field, text: string): { text: string } | string {
  const copy = field.cloneNode(true);
  if (!isElement(copy) || !isField(copy) || !showText(copy, text)) return UNFIT;
  // A field checks these only for what was typed into it.
  const { minLength, maxLength } = 'maxLength' in field ? field : { minLength: -1, maxLength: -1 };
  if (maxLength >= 0 && text.length > maxLength) return `Use at most ${maxLength} characters.`;
  if (text !== '' && text.length < minLength) return `Use at least ${minLength} characters.`;
  return copy.validationMessage || { text: shownText(copy) };
}

class Grid {
  readonly #element: Element;
  readonly #options: EditableGridOptions;
  readonly #histories = new WeakMap<Visit, Made[]>();
  /** The last batch that is being saved or waits for that. Each has to see what those before it have stored. */
  #queue: Promise<void> | undefined;

  constructor(element: Element, options: EditableGridOptions) {
    this.#element = element;
    this.#options = options;
  }

  /** With nothing to wait for it is done at once, and so stays in order with the visitor's other events. */
  take(visit: Visit, batch: number, step: number, edits: unknown[]): Promise<void> | undefined {
    const apply = () => this.#apply(visit, batch, step, edits);
    const work = this.#queue ? this.#queue.then(apply) : apply();
    const queue = work?.finally(() => {
      if (this.#queue === queue) this.#queue = undefined;
    });
    this.#queue = queue;
    return queue;
  }

  #apply(visit: Visit, batch: number, step: number, asked: unknown[]): Promise<void> | undefined {
    const history = this.#histories.get(visit) ?? this.#histories.set(visit, []).get(visit)!;
    const made = new Map(history.filter((entry) => entry.step === step).map((entry) => [entry.field, entry]));
    const objections: Objection[] = [];
    const edits = new Map<Field, GridEdit & { index: number }>();
    for (const [index, item] of asked.entries()) {
      const [field, given]: unknown[] = Array.isArray(item) ? item : [];
      if (!this.#holds(field)) {
        objections.push([index, 'That cell has been removed, or cannot be edited.']);
        continue;
      }
      const before = storedText(field);
      const verdict = typeof given === 'string' ? this.#check(visit, field, given) : reverse(made.get(field), before);
      if (typeof verdict === 'string') objections.push([index, verdict]);
      else if (verdict.text !== before) edits.set(field, { field, text: verdict.text, before, index });
    }

    const finish = (refusal: unknown): void => {
      for (const { field, text, before, index } of edits.values()) {
        if (typeof refusal === 'string') {
          objections.push([index, refusal]);
          continue;
        }
        // `save` may have drawn the cell itself, and with a text of its own.
        if (storedText(field) === before) storeText(field, text);
        const change = { before, after: storedText(field) };
        if (made.has(field)) Object.assign(made.get(field)!, change);
        else history.push({ step, field, ...change });
      }
      trim(history);
      visit.command('grid', batch, objections);
    };
    const list = [...edits.values()].map(({ field, text, before }) => ({ field, text, before }));
    const saved = list.length > 0 ? this.#attempt(() => this.#options.save?.(list, visit)) : undefined;
    if (isThenable(saved)) return Promise.resolve(saved).then(finish, (error) => finish(this.#fail(error)));
    finish(saved);
    return undefined;
  }

  #holds(field: unknown): field is Field {
    if (!isElement(field) || !isField(field) || field.closest(`[${GRID}]`) !== this.#element) return false;
    return !isLocked(field) && !field.closest('[inert]');
  }

  #check(visit: Visit, field: Field, given: string): { text: string } | string {
    const { parse, validate } = this.#options;
    return this.#attempt(() => {
      const verdict = tryOut(field, parse ? `${parse(given, field)}` : given);
      return typeof verdict === 'string' ? verdict : validate?.(verdict.text, field, visit) || verdict;
    });
  }

  #attempt<Result>(action: () => Result): Result | string {
    try {
      return action();
    } catch (error) {
      return this.#fail(error);
    }
  }

  /** An error's own message is not for visitors. */
  #fail(error: unknown): string {
    liveDocumentOf(this.#element)?.mirror.host.fail(error);
    return NOT_SAVED;
  }
}

/** What undoes a change. An edit that was refused, or that changed nothing, has none. */
function reverse(change: Made | undefined, stored: string): { text: string } | string {
  if (!change) return { text: stored };
  return change.after === stored ? { text: change.before } : 'Someone has changed this cell since.';
}

/** Makes a table of fields a `data-domcast-grid` whose edits are checked and saved, and can be undone, on the server. */
export function editableGrid(table: Element, options: EditableGridOptions = {}): void {
  checkElement('editableGrid()', table);
  for (const [name, value] of Object.entries(options)) {
    if (/^(parse|validate|save)$/.test(name) && (value === undefined || typeof value === 'function')) continue;
    throw new DomcastError(
      'OPTION_INVALID',
      `editableGrid() takes the functions parse, validate and save. Check "${name}".`,
    );
  }
  const grid = new Grid(table, options);
  let lastStep = 0;
  table.setAttribute(GRID, SAVED);
  table.addEventListener('domcast:edit', (event) => {
    const [batch, step, edits] = 'detail' in event && Array.isArray(event.detail) ? event.detail : [];
    const isBatch = Number.isInteger(batch) && Number.isInteger(step) && Array.isArray(edits);
    if (isBatch && event.target === table && event.visitor instanceof Visit)
      return grid.take(event.visitor, batch, step, edits);
  });
  // With this listener, a browser keeps what is entered before its module has loaded. domcast/testing has no other way.
  table.addEventListener('change', ({ target, visitor }) => {
    if (!isElement(target) || !isField(target) || !(visitor instanceof Visit)) return;
    return grid.take(visitor, 0, --lastStep, [[target, shownText(target)]]);
  });
}

export const grid: Feature = { attributes: { [GRID]: 'grid' } };
