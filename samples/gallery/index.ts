import { readdir } from 'node:fs/promises';
import { type App, ElementList } from 'domcast';

const GROUPS = ['Forms', 'Data', 'Layout', 'Browser', 'Images', 'Sessions', 'Libraries'];

/** What each `pages/NAME.ts` that has a `NAME.html` beside it exports. */
interface GalleryPage {
  about: { title: string; summary: string; group: string };
  default(app: App): unknown;
}

export async function gallery(app: App): Promise<void> {
  const folder = new URL('./pages/', import.meta.url);
  const files = (await readdir(folder)).sort();
  const pages: (GalleryPage['about'] & { name: string })[] = [];
  for (const file of files) {
    const name = file.replace(/\.html$/, '');
    if (!files.includes(`${name}.ts`)) continue;
    const page: GalleryPage = await import(new URL(`${name}.ts`, folder).href);
    await page.default(app);
    pages.push({ name, ...page.about });
  }

  app.page('/gallery', new URL('./index.html', import.meta.url), ({ document }) => {
    const sections = new ElementList<string>(document.querySelector('main')!);
    for (const group of new Set([...GROUPS, ...pages.map((page) => page.group)])) {
      const members = pages.filter((page) => page.group === group);
      if (members.length) new ElementList(sections.addElement(group).querySelector('ul')!).setElementValues(members);
    }
  });
}
