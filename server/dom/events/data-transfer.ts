import { staticList } from '../query/collections.ts';
import type { DomEvent } from './event.ts';

const ALIASES = new Map([
  ['text', 'text/plain'],
  ['url', 'text/uri-list'],
]);

const isEntry = (entry: unknown): entry is [string, string] =>
  Array.isArray(entry) && typeof entry[0] === 'string' && typeof entry[1] === 'string';

/** The texts that a browser's event brought. The browser has finished with them, so they can only be read. */
export function dataTransferOf(event: DomEvent, entries: unknown): object {
  const texts = new Map(Array.isArray(entries) ? entries.filter(isEntry) : []);
  return {
    types: [...texts.keys()],
    files: staticList([]),
    getData(format: string): string {
      const type = `${format}`.toLowerCase();
      return texts.get(ALIASES.get(type) ?? type) ?? '';
    },
    setData: () => event.hooks?.unmirrored('setData'),
    clearData: () => event.hooks?.unmirrored('clearData'),
  };
}
