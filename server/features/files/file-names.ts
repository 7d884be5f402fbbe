/** Most file systems allow 255 bytes. */
const LONGEST = 255;
const LONGEST_EXTENSION = 16;

/** A name that cannot leave its folder, break a header, or disguise its extension with marks that turn text round. */
export function safeFileName(name: string): string {
  const last = name.split(/[/\\]/).findLast((part) => part !== '') ?? '';
  const plain = last.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '').trim();
  if (/^\.{0,2}$/.test(plain)) return 'file';
  if (Buffer.byteLength(plain) <= LONGEST) return plain;
  const dot = plain.lastIndexOf('.');
  const extension = plain.length - dot <= LONGEST_EXTENSION ? plain.slice(dot) : '';
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(LONGEST - Buffer.byteLength(extension)));
  return plain.slice(0, read) + extension;
}

/** The folders of `path` and then `name`, in a form that cannot leave the folder that it is joined to. */
export function safeFilePath(path: string, name: string): string {
  const folders = path.split(/[/\\]/).slice(0, -1);
  // On Windows, a path that starts with a letter and a colon names a drive.
  const inside = folders.filter(Boolean).map((folder) => safeFileName(folder).replace(':', '_'));
  return [...inside, safeFileName(name)].join('/');
}
