import type { ControlValue } from './controls.ts';
import type { Command } from './modules.ts';
import type { AttributeSpec, Id, NodeSpec, SlotSpec, Step } from './nodes.ts';

export const TEXT = 0;
export const ATTRIBUTE = 1;
export const CLASS = 2;
export const REMOVE = 3;
export const AFTER = 4;
export const INTO = 5;
export const MOVE = 6;
export const DEFINE = 7;
export const CREATE = 8;
export const NUMBER = 9;
export const RESTORE = 10;
export const WATCH = 11;
export const LISTEN = 12;
export const VALUE = 13;
export const CALL = 14;
export const PENDING = 15;
export const MODULE = 16;
export const FAREWELL = 17;
export const MORE = 18;

export const SEPARATOR = '\0';

/** Values joined by `SEPARATOR`, which cost a browser one decoding in all. If one is null or holds that sign, an array. */
export type Packed = string | (string | null)[];

/** `pace` is 0, a debounce time, or minus a throttle time. */
export type ListenerSpec = [
  type: string,
  capture: boolean,
  preventDefault: boolean,
  stopPropagation: boolean,
  pace: number,
  keys?: readonly string[] | undefined,
];

/** What follows each operation's code in a frame. */
export interface Operands {
  /** Sets the data of some nodes. The first is given by its id, and each of the others by its distance from the last. */
  [TEXT]: [nodes: number[], data: Packed];
  [ATTRIBUTE]: [element: Step, attribute: AttributeSpec];
  [CLASS]: [element: Step, value: string | null];
  /** Removes a node and the siblings that follow it on the server, wherever the page now has them. */
  [REMOVE]: [first: Step, count: number];
  /** `AFTER` and `INTO` set the cursor. `MOVE`, `CREATE` and `RESTORE` insert there and step past what they insert. */
  [AFTER]: [sibling: Step];
  [INTO]: [parent: Step];
  [MOVE]: [node: Step];
  [DEFINE]: [pattern: number, tree: NodeSpec];
  /** Clones a pattern `count` times, numbers the new nodes in order, and fills each clone's slots from `values`. */
  [CREATE]: [pattern: number, count: number, slots: SlotSpec[], values: Packed];
  /** Sets the id of the next node that is created. */
  [NUMBER]: [next: Id];
  /** Inserts a text node that markup cannot express: an empty one, or one that follows another. */
  [RESTORE]: [node: Id, data: string];
  /** Starts watching for a type of event, and names the fields to send with it. */
  [WATCH]: [type: string, fields: readonly string[]];
  /** Replaces a target's listeners. */
  [LISTEN]: [target: Id, listeners: ListenerSpec[]];
  /** Writes a control, unless the server had not yet seen the user's latest input to it. */
  [VALUE]: [control: Id, value: ControlValue];
  [CALL]: [target: Id, method: string, argumentsAsJson: string];
  /** An async listener began (1) or ended (-1) its work on an event of this target. */
  [PENDING]: [target: Id, change: number];
  /** Loads a part of the script and runs it. The rest of the frame, and later frames, wait. */
  [MODULE]: [module: Command[0], args: unknown[]];
  /** The session is over. It has handled the messages that the frames have counted, and will handle no other. */
  [FAREWELL]: [];
  /** Ends each part of a change that takes several frames. Events and widgets wait for the last, which says false. */
  [MORE]: [isComing: boolean];
}

export type Code = keyof Operands;

/** How many items of a frame each operation takes, after its code. */
export const OPERAND_COUNTS: { [C in Code]: Operands[C]['length'] } = [
  2, 2, 2, 2, 1, 1, 1, 2, 4, 1, 2, 2, 2, 2, 3, 2, 2, 0, 1,
];

/**
 * One WebSocket message from the server: how many more of the browser's numbered messages it has handled, then each
 * operation's code and operands in a row. Both sides number frames by counting them.
 *
 * Bytes in place of a code are a list of operations, packed and then deflated.
 *
 * An empty frame is a ping. It has no number, and the browser answers it with an `ACK`.
 */
export type Frame = [] | [handled: number, ...operations: unknown[]];
