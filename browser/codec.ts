// The subset of MessagePack that the protocol uses: nil, booleans, numbers, strings and arrays.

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
  const string = (length: number): string => {
    at += length;
    return decoder.decode(bytes.subarray(at - length, at));
  };
  const array = (length: number): unknown[] => {
    const items = [];
    while (length--) items.push(read());
    return items;
  };
  const read = (): unknown => {
    const tag = bytes[at++];
    // Or an array would go on for as long as it claims to be.
    if (tag === undefined) throw new RangeError('A frame ended early.');
    const size = 1 << (tag & 3);
    if (tag < 0x80) return tag;
    if (tag < 0xa0) return array(tag & 15);
    if (tag < 0xc0) return string(tag & 31);
    if (tag < 0xc1) return null;
    if (tag < 0xc4) return tag > 0xc2;
    if (tag < 0xcc) {
      at += 8;
      return new DataView(buffer).getFloat64(at - 8);
    }
    if (tag < 0xd0) return unsigned(size);
    if (tag < 0xd4) return (unsigned(size) << (32 - size * 8)) >> (32 - size * 8);
    if (tag < 0xdc) return string(unsigned(size / 2));
    if (tag < 0xde) return array(unsigned(size * 2));
    return tag - 256;
  };
  return read();
}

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
      head(value.length, 0x90, 0xdd, 16);
      for (const item of value) write(item);
    } else if (typeof value === 'string') {
      const text = encoder.encode(value);
      head(text.length, 0xa0, 0xdb, 32);
      for (const byte of text) bytes.push(byte);
    } else if (typeof value !== 'number') {
      bytes.push(value === true ? 0xc3 : value === false ? 0xc2 : 0xc0);
    } else if (value >>> 0 === value) {
      head(value, 0, 0xce, 128);
    } else {
      // Typed arrays are little-endian wherever a browser runs, and MessagePack is big-endian.
      bytes.push(0xcb, ...new Uint8Array(new Float64Array([value]).buffer).reverse());
    }
  };
  write(message);
  return new Uint8Array(bytes);
}
