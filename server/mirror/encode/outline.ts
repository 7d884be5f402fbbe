import { type Id, type IdRuns, WINDOW_ID } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import { idOf, isElement, isText, listenersOf, propertiesOf, windowOf } from '../../dom/index.ts';
import { hasOwnState } from '../control-values.ts';
import { eventFields } from '../event-fields.ts';
import { listenerSpecs } from './listeners.ts';
import type { Operations } from './operations.ts';
import type { EncoderState } from './tree-encoder.ts';

/** Gathers, during a walk of the whole document, what a browser needs besides the tree itself. */
export class Outline {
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

  addListeners(operations: Operations): void {
    const { document, features } = this.#state;
    const window = windowOf(document);
    if (listenersOf(window).length > 0) operations.add(Op.LISTEN, WINDOW_ID, listenerSpecs(window, features));
    for (const node of this.#listening) operations.add(Op.LISTEN, idOf(node), listenerSpecs(node, features));
  }

  watched(): Op.Operands[typeof Op.WATCH][] {
    return this.#state.features.eventTypes.map((type) => [type, eventFields(type)]);
  }
}
