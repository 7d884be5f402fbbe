import type { Id, IdRuns } from '../../../protocol/nodes.ts';
import type * as Op from '../../../protocol/operations.ts';
import { idOf, isElement, isText, listenersOf, propertiesOf, windowOf } from '../../dom/index.ts';
import { hasOwnState } from '../controls/values.ts';
import { eventFields } from '../event-fields.ts';
import { addListeners } from './content-encoder.ts';
import { Operations } from './operations.ts';
import type { EncoderState } from './state.ts';

/** Gathers, during a walk of the whole document, what a browser needs besides the tree itself. */
export class Survey {
  readonly runs: IdRuns = [];
  /** The controls whose markup does not give their state. */
  readonly controls: Element[] = [];
  /** The elements with properties that markup cannot carry. */
  readonly withProperties: Element[] = [];
  readonly #listening: Node[] = [];
  readonly #state: EncoderState;
  #last: Id = 0;

  constructor(state: EncoderState) {
    this.#state = state;
    this.record(this.visit(state.document));
  }

  /** The id of the walk's next node, which is undefined inside a lazy element. */
  visit(node: Node | undefined): Id {
    if (!node) return ++this.#last;
    this.#last = idOf(node) || this.#state.table.addTrees([node]);
    if (listenersOf(node).length > 0 && !isText(node)) this.#listening.push(node);
    if (isElement(node) && hasOwnState(node)) this.controls.push(node);
    if (isElement(node) && propertiesOf(node)) this.withProperties.push(node);
    return this.#last;
  }

  /** Notes the id of the next node that the browser will meet. */
  record(id: Id): void {
    const end = this.runs.length;
    if (end > 0 && this.runs[end - 2]! + this.runs[end - 1]! === id) this.runs[end - 1]!++;
    else this.runs.push(id, 1);
  }

  /** The operations that declare every listener. */
  listeners(): unknown[] {
    const operations = new Operations();
    const window = windowOf(this.#state.document);
    if (listenersOf(window).length > 0) addListeners(this.#state, operations, window);
    for (const node of this.#listening) addListeners(this.#state, operations, node);
    return operations.frame.slice(1);
  }

  watched(): Op.Operands[typeof Op.WATCH][] {
    return this.#state.needs.eventTypes.map((type) => [type, eventFields(type)]);
  }
}
