import { decode, isDeflated } from '../../codec.ts';

/** Makes the function that writes out a frame's deflated lists. One that cannot be read stays, and causes a repair. */
export function frameInflater(inflate: (bytes: Uint8Array<ArrayBuffer>) => Promise<ArrayBuffer>) {
  const read = (item: unknown) => (isDeflated(item) ? inflate(item).then(decode, () => item) : [item]);
  return async (frame: unknown[]): Promise<unknown[]> => (await Promise.all(frame.map(read))).flat();
}
