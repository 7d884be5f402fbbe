import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { decode } from '../dom/decode.ts';
import { DomcastError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { type TemplateFile, unreadable } from './lookup.ts';

/** A string names a file in the template folders, and a URL any file. Markup comes as `{ html }` or `{ xml }`. */
export type TemplateSource =
  | string
  | URL
  | { html: string }
  | { xml: string }
  /** A file that declares no encoding, or the wrong one. */
  | { file: string | URL; encoding: string };

/** A template's text, with what its parser needs to know. */
export interface Markup {
  readonly text: string;
  readonly type: 'html' | 'xml';
  /** What a file was read as. */
  readonly encoding?: string;
  /** For messages. */
  readonly name: string;
  readonly limits: Limits;
}

const XML_EXTENSION = /^\.(?:xhtml|xht|svg|xml)$/i;

export function readMarkup({ path, stats }: TemplateFile, limits: Limits, encoding: string | undefined): Markup {
  checkSize(stats.size, path, limits);
  const type = XML_EXTENSION.test(extname(path)) ? 'xml' : 'html';
  return { ...decode(readBytes(path), { type, name: path, encoding }), type, name: path, limits };
}

/** The file that a source names, if it names one. */
export function namedFile(source: TemplateSource): { file: string | URL; encoding?: string } | undefined {
  const isName = (value: unknown): value is string | URL => typeof value === 'string' || value instanceof URL;
  const { file, encoding }: { file?: unknown; encoding?: string } = isName(source) ? { file: source } : Object(source);
  return isName(file) ? { file, encoding } : undefined;
}

export function inlineMarkup(source: unknown, limits: Limits): Markup {
  const { html, xml }: { html?: unknown; xml?: unknown } = Object(source);
  const text = html ?? xml;
  if (typeof text !== 'string') {
    throw new DomcastError(
      'TEMPLATE_INVALID',
      'A template is a file name, a file: URL, { file, encoding }, { html: "…" } or { xml: "…" }.',
    );
  }
  const name = `The template ${JSON.stringify(text.slice(0, 200).trim().slice(0, 40))}`;
  return { text, type: text === html ? 'html' : 'xml', name, limits };
}

export function checkSize(bytes: number, name: string, { templateBytes }: Limits): void {
  if (bytes <= templateBytes) return;
  throw new DomcastError(
    'LIMIT_EXCEEDED',
    `${name} has ${bytes} bytes, which passes limits.templateBytes (${templateBytes}). Split it, or raise the limit.`,
  );
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
