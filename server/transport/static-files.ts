import { existsSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import send from 'send';
import { DomcastError } from '../errors.ts';
import { checkPath } from '../pages/routes.ts';
import { respondPlain } from './respond.ts';

/** The folders that an app serves as they are. */
export class StaticFiles {
  /** The `.css` files that have been asked for, which dev mode follows. */
  readonly stylesheets = new Set<string>();
  readonly #folders: { prefix: string; root: string }[] = [];

  add(prefix: string, directory: string | URL): void {
    checkPath('A static prefix', prefix);
    const root = directory instanceof URL ? fileURLToPath(directory) : resolve(directory);
    if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
      throw new DomcastError('DIRECTORY_MISSING', `static("${prefix}") names ${root}, which is not a directory.`);
    }
    this.#folders.push({ prefix: encodeURI(prefix).replace(/\/?$/, '/'), root });
  }

  /** `path` is below the app's prefix, and still encoded. */
  async serve(request: IncomingMessage, response: ServerResponse, path: string): Promise<boolean> {
    for (const { prefix, root } of this.#folders) {
      if (path.startsWith(prefix) && (await this.#send(request, response, root, path.slice(prefix.length - 1))))
        return true;
    }
    return false;
  }

  /** Whether a request for this path might be answered with a file. */
  has(path: string): boolean {
    return this.#folders.some(({ prefix, root }) => {
      const name = path.startsWith(prefix) ? decodeURIComponent(path.slice(prefix.length)) : '';
      // Joined to "/" first, so that no ".." leads out of the folder.
      const file = join(root, join('/', name));
      return existsSync(file) && statSync(file).isFile();
    });
  }

  /** Resolves to false if the folder has no such file. */
  #send(request: IncomingMessage, response: ServerResponse, root: string, path: string): Promise<boolean> {
    return new Promise((settle, reject) => {
      send(request, path, { root, dotfiles: 'ignore' })
        .on('file', (file) => {
          if (file.endsWith('.css')) this.stylesheets.add(file);
          response.setHeader('x-content-type-options', 'nosniff').once('close', () => settle(true));
        })
        .on('directory', () => settle(false))
        .on('error', ({ status, headers, ...error }) => {
          if (status >= 500) reject(Object.assign(new Error('A static file could not be read.'), error));
          else if (status === 412 || status === 416) respondPlain(response, status, headers);
          else settle(false);
        })
        .pipe(response);
    });
  }
}
