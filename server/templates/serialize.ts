import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { declarationOf, isDocument, isNode, markupWriter, walk } from '../dom/index.ts';
import { DomcastError, reasonOf } from '../errors.ts';
import { declaringUtf8 } from './charset.ts';

const CHUNK_LENGTH = 64 * 1024;

/** The markup of a node, in which no text can be taken for other markup. A charset declaration reads UTF-8. */
export function serialize(node: Node): string;
/**
 * Writes the node, as it is at this call, in chunks of UTF-8. A file is replaced only once all is written.
 * A stream is ended.
 */
export function serialize(node: Node, destination: string | URL | Writable): Promise<void>;
export function serialize(node: Node, destination?: string | URL | Writable): string | Promise<void> {
  if (destination !== undefined) return stream(node, destination);
  let markup = '';
  write(node, (chunk) => {
    markup += chunk;
  });
  return markup;
}

function write(node: Node, take: (chunk: string) => void): void {
  if (!isNode(node))
    throw new DomcastError(
      'ARGUMENT_INVALID',
      `serialize needs a node, but got ${node === null ? 'null' : typeof node}.`,
    );
  const writer = markupWriter(isDocument(node) ? node : node.ownerDocument!);
  writer.text = declarationOf(node);
  // Never just after a start tag: in XML it may yet end in "/>".
  const drain = () => {
    if (writer.text.length < CHUNK_LENGTH) return;
    take(writer.text);
    writer.text = '';
  };
  walk(node, {
    open: (name, attributes, element) => writer.open(name, declaringUtf8(name, attributes), element),
    close(name) {
      writer.close(name);
      drain();
    },
    leaf(...leaf) {
      writer.leaf(...leaf);
      drain();
    },
  });
  take(writer.text);
}

async function stream(node: Node, destination: string | URL | Writable): Promise<void> {
  // All is encoded before the first wait, so a live document that goes on changing is not saved half old, half new.
  const chunks: Buffer[] = [];
  write(node, (chunk) => chunks.push(Buffer.from(chunk)));
  if (typeof destination !== 'string' && !(destination instanceof URL)) return pipeline(chunks, destination);
  try {
    await replaceFile(destination instanceof URL ? fileURLToPath(destination) : destination, chunks);
  } catch (cause) {
    throw new DomcastError('WRITE_FAILED', `${destination} was not written: ${reasonOf(cause)}`, { cause });
  }
}

async function replaceFile(given: string, chunks: Buffer[]): Promise<void> {
  const existing = await stat(given).catch(() => undefined);
  // Renaming would replace a device or a pipe itself.
  if (existing && !existing.isFile()) return writeFile(given, chunks);
  const path = existing ? await realpath(given) : given;
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx');
  try {
    try {
      if (existing) await file.chmod(existing.mode);
      await writeFile(file, chunks);
      await file.datasync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
