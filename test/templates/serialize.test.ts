import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { parseDocument } from '../../server/dom/index.ts';
import { serialize } from '../../server/templates/index.ts';
import { scratchFolder } from '../support/folder.ts';
import { failure } from './folder.ts';

vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  return { ...fs, writeFile: vi.fn(fs.writeFile) };
});

const LARGE_HTML = `<html><head></head><body>${'<p>é😀</p><style>a>b{}</style><br>'.repeat(10_000)}</body></html>`;
const LARGE_XML = `<a>${'<b c="é😀"/><d>e</d>'.repeat(20_000)}</a>`;

test.each([
  ['html', LARGE_HTML],
  ['xml', LARGE_XML],
])('a slow stream gets %s in chunks, one at a time, and is ended', async (type, source) => {
  const chunks = [];
  let mostQueued = 0;
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      mostQueued = Math.max(mostQueued, this.writableLength);
      setImmediate(done);
    },
  });
  await serialize(parseDocument(source, { type }), stream);
  expect(Buffer.concat(chunks).toString()).toBe(source);
  expect(mostQueued).toBeLessThan(source.length / 3);
  expect(stream.writableFinished).toBe(true);
});

test("a stream's failure is the promise's", async () => {
  const stream = new Writable({ write: (_chunk, _encoding, done) => done(new Error('gone')) });
  await expect(serialize(parseDocument(''), stream)).rejects.toThrow('gone');
});

test('a file gets the document as it was at the call', async () => {
  const url = pathToFileURL(join(scratchFolder(), 'a b.html'));
  const document = parseDocument(LARGE_HTML);
  const saving = serialize(document, url);
  document.body.remove();
  await saving;
  expect(readFileSync(url, 'utf8')).toBe(LARGE_HTML);
});

test.each([
  ['html', '<meta charset="iso-8859-2"><p>\xb1'],
  ['html', '<meta http-equiv="content-type" content="text/html;charset=\'iso-8859-2\'"><p>\xb1'],
  ['xml', '<?xml version="1.0" encoding="iso-8859-2"?><p>\xb1</p>'],
])('a saved %s file reads back the same, though its source declared another encoding', async (type, source) => {
  const path = join(scratchFolder(), 'a');
  await serialize(parseDocument(Buffer.from(source, 'latin1'), { type }), path);
  expect(parseDocument(readFileSync(path), { type }).documentElement.textContent).toBe('ą');
});

test('a replaced file keeps its permissions and the links to it', async () => {
  const root = scratchFolder({ 'a.xml': 'old' });
  chmodSync(join(root, 'a.xml'), 0o600);
  symlinkSync('a.xml', join(root, 'link.xml'));
  await serialize(parseDocument('<a/>', { type: 'xml' }), join(root, 'link.xml'));
  expect(readFileSync(join(root, 'a.xml'), 'utf8')).toBe('<a/>');
  expect(statSync(join(root, 'a.xml')).mode & 0o777).toBe(0o600);
  expect(lstatSync(join(root, 'link.xml')).isSymbolicLink()).toBe(true);
});

test('a disk that fills up leaves the old file whole and nothing else behind', async () => {
  const root = scratchFolder({ 'a.html': 'old' });
  writeFile.mockImplementationOnce(async (file, chunks) => {
    await file.write(chunks[0]);
    throw new Error('no space left on device');
  });
  await expect(serialize(parseDocument(LARGE_HTML), join(root, 'a.html'))).rejects.toEqual(
    failure('WRITE_FAILED', 'no space left'),
  );
  expect([readdirSync(root), readFileSync(join(root, 'a.html'), 'utf8')]).toEqual([['a.html'], 'old']);
});

test('a missing folder and a missing node are named', async () => {
  const path = join(scratchFolder(), 'absent/a.html');
  await expect(serialize(parseDocument(''), path)).rejects.toEqual(failure('WRITE_FAILED', path));
  expect(() => serialize(null)).toThrow(failure('ARGUMENT_INVALID', 'needs a node, but got null'));
});
