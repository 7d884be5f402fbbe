import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDocument } from '../../server/index.ts';
import { readCases } from './corpus.ts';
import { assertSame } from './trees.ts';

export function probeChecks(corpora) {
  return JSON.parse(readFileSync(join(corpora, 'dom-probes.json'), 'utf8')).map(({ name, script, chromium }) => ({
    name,
    run: () => assertSame(probe(script), String(chromium), 'the result'),
  }));
}

function probe(script) {
  const document = parseDocument('<!doctype html><p>x</p>');
  const run = new Function('window', 'e', `with (window) { ${script} }`);
  try {
    return String(run(document.defaultView, document.createElement('div')));
  } catch (error) {
    return `throws ${error.name}`;
  }
}

/** Most cases are plain ASCII, which reads the same in any encoding. So each gets bytes that tell encodings apart. */
export function encodingChecks(corpora) {
  return readCases(join(corpora, 'html5lib/encoding'), 'latin1').map(({ name, data, encoding }) => ({
    name,
    run() {
      const telling = Buffer.from(/^utf-8$/i.test(encoding) ? [0xc4, 0x85] : [0xb1, 0xe8]);
      const bytes = Buffer.concat([Buffer.from(`${data}'">`, 'latin1'), telling]);
      const expected = new TextDecoder(encoding).decode(telling);
      assertSame(parseDocument(bytes).body.textContent.slice(-expected.length), expected, `as ${encoding}`);
    },
  }));
}
