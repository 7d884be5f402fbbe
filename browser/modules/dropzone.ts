// Files that are dropped on a marked element count as chosen in its file input.

import { announce, listen } from '../dom.ts';
import { attributeOf, closestWith, nearest } from './shared/elements.ts';

const ATTRIBUTE = 'data-domcast-dropzone';
const OVER = 'data-domcast-over';
/** The list of a folder's files has to fit in one message. */
const MOST_FILES = 10_000;

const isFolder = (entry: FileSystemEntry | null): entry is FileSystemDirectoryEntry => entry?.isDirectory === true;
const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;

let marked: Element | undefined;

function mark(zone?: Element): void {
  if (zone === marked) return;
  marked?.removeAttribute(OVER);
  zone?.setAttribute(OVER, '');
  marked = zone;
}

/** The files in a dropped entry, by name, each with its path as an input with `webkitdirectory` would give it. */
async function* filesIn(entry: FileSystemEntry): AsyncGenerator<File> {
  if (isFolder(entry)) {
    const reader = entry.createReader();
    const next = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    const children: FileSystemEntry[] = [];
    // Chromium gives a hundred at a time.
    for (let batch = await next(); batch.length; batch = await next()) children.push(...batch);
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) yield* filesIn(child);
  } else if (isFile(entry)) {
    const file = await new Promise<File>((resolve, reject) => entry.file(resolve, reject));
    yield Object.defineProperty(file, 'webkitRelativePath', { value: entry.fullPath.slice(1) });
  }
}

async function take(input: HTMLInputElement, { items }: DataTransfer): Promise<void> {
  // The items are emptied once the event is over.
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const files: File[] = [];
  for (const { entry, file } of dropped) {
    if (!isFolder(entry)) {
      if (file) files.push(file);
      continue;
    }
    for await (const found of filesIn(entry)) {
      if (files.push(found) > MOST_FILES) return void announce(input, 'error', 'too-large');
    }
  }
  if (!files.length) return;
  const chosen = new DataTransfer();
  for (const file of files.slice(0, input.multiple || input.webkitdirectory ? undefined : 1)) chosen.items.add(file);
  input.files = chosen.files;
  for (const name of ['input', 'change']) input.dispatchEvent(new Event(name, { bubbles: true }));
}

function onDrag(event: DragEvent): void {
  const { type, target, dataTransfer } = event;
  const zone = dataTransfer?.types.includes('Files') ? closestWith(target, ATTRIBUTE) : null;
  const input = zone && nearest(zone, attributeOf(zone, ATTRIBUTE) || 'input[type=file]');
  if (!zone || !dataTransfer || !(input instanceof HTMLInputElement)) {
    mark();
    return;
  }
  // Even a refused drop must not make the browser leave the page to show the file.
  event.preventDefault();
  const isOpen = !input.matches(':disabled');
  dataTransfer.dropEffect = isOpen ? 'copy' : 'none';
  mark(isOpen && type !== 'drop' ? zone : undefined);
  if (type === 'drop' && isOpen) take(input, dataTransfer).catch(() => announce(input, 'error', 'drop-failed'));
}

for (const type of ['dragenter', 'dragover', 'drop']) listen(type, (event: DragEvent) => onDrag(event));
listen('dragleave', ({ relatedTarget }: DragEvent) => relatedTarget ?? mark());
