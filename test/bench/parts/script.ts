// The script that a visitor downloads.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { atMost, number, table } from '../support/format.ts';
import { bundle } from '../support/server.ts';

export default function () {
  const own = readFileSync(new URL('../../../dist/browser/client.js', import.meta.url));
  const scripts = [own, bundle('remote-dom'), bundle('liveviewjs')];
  const gzipped = scripts.map((script) => gzipSync(script).length);
  return {
    markdown: table(
      ['Bytes', 'domcast', 'remote-dom', 'LiveViewJS'],
      [
        ['minified', ...scripts.map((script) => number(Buffer.byteLength(script)))],
        ['minified and gzipped', ...gzipped.map(number)],
      ],
    ),
    targets: [atMost('script, minified and gzipped', gzipped[0], 6656, ' B')],
  };
}
