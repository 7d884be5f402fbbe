// The subset of MessagePack that the protocol uses: nil, booleans, numbers, strings, arrays and bytes.

/** A smaller number is its own tag. */
const SMALL_NUMBERS = 0x80;
// Each of these three holds a number or a length in its low bits.
const SHORT_ARRAY = 0x90;
const SHORT_STRING = 0xa0;
const NEGATIVE = 0xe0;
// These stand alone, but for the float's eight bytes.
const NIL = 0xc0;
const FALSE = 0xc2;
const TRUE = 0xc3;
const FLOAT_64 = 0xcb;
// Each of these is the first of a few, each with a field twice as wide as the last.
const BYTES_8 = 0xc4;
const UNSIGNED_8 = 0xcc;
const SIGNED_8 = 0xd0;
const STRING_8 = 0xd9;
const ARRAY_16 = 0xdc;
// The only wide ones that the script writes.
const UNSIGNED_32 = 0xce;
const STRING_32 = 0xdb;
const ARRAY_32 = 0xdd;

const decoder = new TextDecoder('utf8', { ignoreBOM: true });
const encoder = new TextEncoder();

export function decode(buffer: ArrayBuffer): unknown {
  const bytes = new Uint8Array(buffer);
  let at = 0;

  const unsigned = (size: number): number => {
    let value = 0;
    while (size--) value = value * 256 + bytes[at++]!;
    return value;
  };
  const signed = (size: number): number => (unsigned(size) << (32 - size * 8)) >> (32 - size * 8);
  const take = (length: number): Uint8Array => {
    at += length;
    return bytes.subarray(at - length, at);
  };
  const string = (length: number): string => decoder.decode(take(length));
  const array = (length: number): unknown[] => {
    const items = [];
    while (length--) items.push(read());
    return items;
  };
  const read = (): unknown => {
    const tag = bytes[at++];
    // Or an array would go on for as long as it claims to be.
    if (tag === undefined) throw new RangeError('A frame ended early.');
    if (tag < SMALL_NUMBERS) return tag;
    if (tag < SHORT_STRING) return array(tag - SHORT_ARRAY);
    if (tag < NIL) return string(tag - SHORT_STRING);
    if (tag === NIL) return null;
    if (tag <= TRUE) return tag === TRUE;
    if (tag < FLOAT_64) return take(unsigned(1 << (tag - BYTES_8)));
    if (tag === FLOAT_64) {
      at += 8;
      return new DataView(buffer).getFloat64(at - 8);
    }
    if (tag < SIGNED_8) return unsigned(1 << (tag - UNSIGNED_8));
    if (tag < STRING_8) return signed(1 << (tag - SIGNED_8));
    if (tag < ARRAY_16) return string(unsigned(1 << (tag - STRING_8)));
    if (tag < NEGATIVE) return array(unsigned(2 << (tag - ARRAY_16)));
    return tag - 256;
  };
  return read();
}

export const isDeflated = (item: unknown): item is Uint8Array<ArrayBuffer> => item instanceof Uint8Array;

/** The bytes of a value's text. */
export const sizeOf = (value: unknown): number => encoder.encode(`${value}`).length;

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];

  const head = (size: number, shortTag: number, longTag: number, limit: number): void => {
    if (size < limit) bytes.push(shortTag + size);
    else bytes.push(longTag, size >> 24, size >> 16, size >> 8, size);
  };
  const write = (value: unknown): void => {
    if (Array.isArray(value)) {
      head(value.length, SHORT_ARRAY, ARRAY_32, 16);
      for (const item of value) write(item);
    } else if (typeof value === 'string') {
      const text = encoder.encode(value);
      head(text.length, SHORT_STRING, STRING_32, 32);
      for (const byte of text) bytes.push(byte);
    } else if (typeof value !== 'number') {
      bytes.push(value === true ? TRUE : value === false ? FALSE : NIL);
    } else if (value >>> 0 === value) {
      head(value, 0, UNSIGNED_32, SMALL_NUMBERS);
    } else {
      // Typed arrays are little-endian wherever a browser runs, and MessagePack is big-endian.
      bytes.push(FLOAT_64, ...new Uint8Array(new Float64Array([value]).buffer).reverse());
    }
  };
  write(message);
  return new Uint8Array(bytes);
}
