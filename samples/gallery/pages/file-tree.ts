import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { App } from 'domcast';
import { Tree, type TreeModel } from 'domcast/components';

export const about = {
  title: 'File tree',
  summary: 'A tree that reads each folder as it opens.',
  group: 'Data',
};

interface Entry {
  name: string;
  /** From the project's folder. */
  path: string;
  isFolder: boolean;
}

const PROJECT = fileURLToPath(new URL('../../..', import.meta.url));

const childOf = (parent: Entry, name: string, isFolder: boolean): Entry => ({
  name,
  path: parent.path ? `${parent.path}/${name}` : name,
  isFolder,
});

// A symbolic link does not count as a folder, so nothing outside the project is ever listed.
const model: TreeModel<Entry> = {
  root: { name: 'domcast', path: '', isFolder: true },
  key: ({ path }) => path,
  isLeaf: ({ isFolder }) => !isFolder,
  async getChildren(folder) {
    const entries = await readdir(join(PROJECT, folder.path), { withFileTypes: true });
    return entries
      .filter(({ name }) => !name.startsWith('.'))
      .map((entry) => childOf(folder, entry.name, entry.isDirectory()))
      .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
  },
};

export default function (app: App): void {
  app.page('/gallery/file-tree', new URL('./file-tree.html', import.meta.url), async ({ document }) => {
    const tree = new Tree(document.querySelector('#tree')!, { model, label: 'Files', lines: true, height: '26em' });
    tree.on('selection', () => {
      document.querySelector('output')!.textContent = `/${tree.selectedNodes[0]?.path ?? ''}`;
    });
    document.querySelector('#collapse')!.addEventListener('click', () => tree.collapseAll());
    document.querySelector('#reveal')!.addEventListener('click', async () => {
      const path = [model.root];
      for (const name of ['samples', 'gallery', 'pages']) path.push(childOf(path.at(-1)!, name, true));
      path.push(childOf(path.at(-1)!, 'file-tree.ts', false));
      if (await tree.makeVisible(path)) tree.selectedPaths = [path];
    });
    await tree.expand([model.root]);
  });
}
