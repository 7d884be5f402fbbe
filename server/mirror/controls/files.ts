import type { FileSpec } from '../../../protocol/controls.ts';
import { setFiles } from '../../dom/index.ts';

export const isFileSpec = (file: unknown): file is FileSpec =>
  Array.isArray(file) && /^string,number,string,number(,string)?$/.test(file.map((part) => typeof part).join());

export const takesManyFiles = (input: HTMLInputElement): boolean => input.multiple || input.webkitdirectory;

const factsOf = ([name, size, type, lastModified, path]: FileSpec) => ({
  name,
  size,
  type,
  lastModified,
  ...(path && { webkitRelativePath: path }),
});

export function takeFiles(input: HTMLInputElement, files: unknown[]): boolean {
  if (!files.every(isFileSpec) || (files.length > 1 && !takesManyFiles(input))) return false;
  setFiles(input, files.map(factsOf));
  return true;
}
