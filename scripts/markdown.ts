import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export interface Block {
  language: string;
  /** From `file=name` after the language: the reader saves this block under that name. */
  file: string | undefined;
  line: number;
  code: string;
}

/** The README, the guide for contributors and every page of the manual, as paths from the root. */
export const pages = (): string[] => [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export function blocksIn(page: string): Block[] {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms)].map((match) => ({
    language: match[1]!,
    file: match[2],
    line: text.slice(0, match.index).split('\n').length,
    code: match[3]!,
  }));
}
