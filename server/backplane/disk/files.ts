import { type FileHandle, open, readFile, rename, rm } from 'node:fs/promises';
import type { Logger } from 'pino';

export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

export async function readIfPresent(path: string): Promise<Buffer | undefined> {
  try {
    return await readFile(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export async function withFile<T>(path: string, flags: string, use: (file: FileHandle) => Promise<T>): Promise<T> {
  const file = await open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** On a disk that is filling up, a write can succeed in part. The next one then says why. */
export async function writeAt(file: FileHandle, bytes: Buffer, position: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}

/** Whatever happens, the path holds either its old content or all of the new. */
export async function replace(path: string, bytes: Buffer, beforeSwap?: () => Promise<void>): Promise<void> {
  const draft = `${path}.tmp`;
  try {
    await withFile(draft, 'w', async (file) => {
      await writeAt(file, bytes, 0);
      await file.datasync();
    });
    await beforeSwap?.();
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Makes a rename outlast a power cut. Windows and some network file systems cannot, and that is no reason to fail. */
export async function syncDirectory(path: string): Promise<void> {
  await withFile(path, 'r', (directory) => directory.sync()).catch(() => {});
}

export async function setAside(path: string, log: Logger, outcome: string): Promise<void> {
  const aside = `${path}.damaged-${Date.now()}-${crypto.randomUUID().slice(0, 8)}`;
  await rename(path, aside);
  log.error({ file: aside }, `${path} is damaged, and was set aside as ${aside}. ${outcome}`);
}
