// The compiler checks what the server and the browser's modules say to each other.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/markdown.ts';

const RIGHT = [
  "visit.command('windows', 'retitle', 'id', 'Title');",
  "mirror.use('drag');",
  "note('window', ['id', 'open']);",
];
const WRONG = [
  "visit.command('widnows', 'retitle', 'id', 'Title');",
  "visit.command('windows', 'retitel', 'id', 'Title');",
  "visit.command('windows', 'retitle', 'id');",
  "mirror.use('darg');",
  "mirror.use('measure');",
  "note('widnow', ['id', 'open']);",
  "note('window', ['id', 'opened']);",
];

test('a misspelt module, command or note does not compile', () => {
  const folder = mkdtempSync(join(root, 'dist/wire-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const lines = [
    "import { note } from '../../browser/outbox.ts';",
    "declare const visit: import('../../server/session/visit.ts').Visit;",
    "declare const mirror: import('../../server/mirror/index.ts').Mirror;",
    ...RIGHT,
    ...WRONG,
  ];
  writeFileSync(join(folder, 'calls.ts'), lines.join('\n'));
  const include = ['calls.ts', '../../server/*.d.ts'];
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ extends: '../../tsconfig.json', include }));
  const { stdout } = spawnSync(join(root, 'node_modules/.bin/tsc'), ['-p', folder], { encoding: 'utf8' });
  const refused = [...stdout.matchAll(/calls\.ts\((\d+),/g)].map(([, line]) => lines[line - 1]);
  expect(refused).toEqual(WRONG);
});

test('every module that the server can name is a file, and the script loads the rest by itself', () => {
  const source = readFileSync(join(root, 'protocol/modules.ts'), 'utf8');
  const [commands] = source.match(/interface Commands \{.*?\n\}/s);
  const named = [...commands.matchAll(/^ {2}'?([\w-]+)'?:/gm)].map(([, name]) => `${name}.ts`);
  const files = readdirSync(join(root, 'browser/modules')).filter((name) => name.endsWith('.ts'));
  expect(files.toSorted()).toEqual(
    [
      ...named,
      'embed.ts',
      'http.ts',
      'inflate.ts',
      'inflate-by-hand.ts',
      'moves.ts',
      'notice.ts',
      'others.ts',
      'parts.ts',
      'writes.ts',
    ].toSorted(),
  );
});
