import type { FileSpec } from '../../protocol/controls.ts';

export const isFileSpec = (file: unknown): file is FileSpec =>
  Array.isArray(file) && /^string,number,string,number(,string)?$/.test(file.map((part) => typeof part).join());

export const takesManyFiles = (input: HTMLInputElement): boolean => input.multiple || input.webkitdirectory;
