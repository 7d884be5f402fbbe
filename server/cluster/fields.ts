// A form post's fields as plain data, for a page that is on another node.

import type { Fields } from '../session/visit.ts';

type PackedValue = string | [name: string, type: string, bytes: Uint8Array<ArrayBuffer>];

export type PackedFields = [name: string, values: PackedValue[]][] | undefined;

const packValue = async (value: string | File): Promise<PackedValue> =>
  typeof value === 'string' ? value : [value.name, value.type, new Uint8Array(await value.arrayBuffer())];

const unpackValue = (value: PackedValue): string | File =>
  typeof value === 'string' ? value : new File([value[2]], value[0], { type: value[1] });

export const packFields = async (fields: Fields | undefined): Promise<PackedFields> =>
  fields && Promise.all([...fields].map(async ([name, values]) => [name, await Promise.all(values.map(packValue))]));

export const unpackFields = (packed: PackedFields): Fields | undefined =>
  packed && new Map(packed.map(([name, values]) => [name, values.map(unpackValue)]));
