import { realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DomcastError, reasonOf } from '../errors.ts';

export interface TemplateFile {
  /** The real path, with no symbolic link in it. */
  readonly path: string;
  readonly stats: Stats;
}

export function toPath(location: string | URL): string {
  if (typeof location === 'string' && !location.startsWith('file:')) return resolve(location);
  try {
    return fileURLToPath(location);
  } catch (cause) {
    const message = `${location} is not a path or a file: URL. Templates are read from disk, never fetched.`;
    throw new DomcastError('TEMPLATE_INVALID', message, { cause });
  }
}

/** The file at a place that the application chose, wherever that is. */
export function fileAt(location: string | URL): TemplateFile {
  const path = toPath(location);
  return inspect(path) ?? notFound(String(location), [path]);
}

/** The first file of that name in the folders. Neither `..` nor a symbolic link leads out of them. */
export function findFile(name: string, folders: readonly string[]): TemplateFile {
  // Resolved each time, since a deployment may point a link at a new release.
  const roots = folders.flatMap((folder) => [folder, realPath(folder) ?? folder]);
  const isInside = (path: string) => roots.some((root) => contains(root, path));
  const places = new Set(folders.map((folder) => resolve(folder, name)).filter(isInside));
  if (places.size === 0) outside(name, folders);
  for (const place of places) {
    const file = inspect(place);
    if (file) return isInside(file.path) ? file : outside(name, folders);
  }
  return notFound(name, [...places]);
}

export function unreadable(path: string, cause: unknown): DomcastError {
  return new DomcastError('TEMPLATE_UNREADABLE', `The template ${path} cannot be read: ${reasonOf(cause)}`, { cause });
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Only a regular file counts: reading a pipe or a device might never end. */
function inspect(place: string): TemplateFile | undefined {
  const path = realPath(place);
  if (!path) return undefined;
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? { path, stats } : undefined;
}

const ABSENT = new Set<unknown>(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (error instanceof Error && 'code' in error && ABSENT.has(error.code)) return undefined;
    throw unreadable(path, error);
  }
}

function notFound(name: string, places: string[]): never {
  const hint = name.includes('<') ? '\nA string names a file. Give markup as { html: "…" }.' : '';
  throw new DomcastError('TEMPLATE_NOT_FOUND', `There is no template ${quote(name)}. Tried:${list(places)}${hint}`);
}

function outside(name: string, folders: readonly string[]): never {
  throw new DomcastError(
    'TEMPLATE_OUTSIDE',
    `The template ${quote(name)} leads out of the template folders:${list(folders)}\n` +
      'Add its folder to templateDirs, or give it as a file: URL.',
  );
}

function quote(name: string): string {
  return JSON.stringify(name.slice(0, 200));
}

function list(paths: readonly string[]): string {
  return paths.map((path) => `\n  ${path.slice(0, 400).replace(/\p{Cc}/gu, '?')}`).join('');
}
