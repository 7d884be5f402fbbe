import type { Id, Step } from '../../protocol/nodes.ts';
import { type Code, type Operands, type Packed, SEPARATOR } from '../../protocol/operations.ts';
import type { SlotValue } from '../dom/index.ts';
import { Packr } from '../msgpack.ts';

const packr = new Packr({ useRecords: false });

/** The bytes are a view of msgpackr's shared buffer, so whoever keeps a frame for long should copy it. */
export const pack = (frame: readonly unknown[]): Buffer => packr.pack(frame);

export const operation = <C extends Code>(code: C, ...operands: Operands[C]): unknown[] => [code, ...operands];

const isJoinable = (value: SlotValue): boolean => typeof value === 'number' || value?.includes(SEPARATOR) === false;

export const packValues = (values: SlotValue[]): Packed =>
  values.every(isJoinable) ? values.join(SEPARATOR) : values.map((value) => (value === null ? null : `${value}`));

/** A frame in the making. */
export class Operations {
  readonly frame: [handled: number, ...unknown[]] = [0];
  #last: Id = 0;

  add<C extends Code>(code: C, ...operands: Operands[C]): void {
    this.frame.push(code, ...operands);
  }

  step(id: Id): Step {
    const step = id - this.#last;
    this.#last = id;
    return step;
  }
}
