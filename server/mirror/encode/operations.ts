import type { Command } from '../../../protocol/modules.ts';
import type { Id, Step } from '../../../protocol/nodes.ts';
import { type Code, MODULE, type Operands, type Packed, SEPARATOR } from '../../../protocol/operations.ts';
import type { SlotValue } from '../../dom/index.ts';
import { Packr } from '../../msgpack.ts';

const packr = new Packr({ useRecords: false });

function isInSubset(value: unknown): boolean {
  if (!Array.isArray(value)) {
    return typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean' || value === null;
  }
  // Not `every`, which steps over an array's holes.
  for (let index = 0; index < value.length; index++) if (!isInSubset(value[index])) return false;
  return true;
}

/** msgpackr has codes for holes, maps, dates and more, which the script cannot read. Each such value becomes nil. */
const inSubset = (value: unknown): unknown =>
  isInSubset(value) ? value : Array.isArray(value) ? Array.from(value, inSubset) : null;

/** The bytes are a view of msgpackr's shared buffer, so whoever keeps a frame for long should copy it. */
export const pack = (frame: readonly unknown[]): Buffer => packr.pack(frame);

/** A module is run only through a `Command`, so that its arguments are checked. */
type PlainCode = Exclude<Code, typeof MODULE>;

export const operation = <C extends PlainCode>(code: C, ...operands: Operands[C]): unknown[] => [code, ...operands];

/** Only a module's arguments can be outside the subset: the encoder writes all else itself. */
export const commandOperation = (...[module, ...args]: Command): unknown[] => [MODULE, module, inSubset(args)];

const isJoinable = (value: SlotValue): boolean => typeof value === 'number' || value?.includes(SEPARATOR) === false;

export const packValues = (values: SlotValue[]): Packed =>
  values.every(isJoinable) ? values.join(SEPARATOR) : values.map((value) => (value === null ? null : `${value}`));

/** A frame in the making. */
export class Operations {
  readonly frame: [handled: number, ...unknown[]] = [0];
  #last: Id = 0;

  run(...command: Command): void {
    this.frame.push(...commandOperation(...command));
  }

  add<C extends PlainCode>(code: C, ...operands: Operands[C]): void {
    this.frame.push(code, ...operands);
  }

  step(id: Id): Step {
    const step = id - this.#last;
    this.#last = id;
    return step;
  }
}
