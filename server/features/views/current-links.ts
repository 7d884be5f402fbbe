// Marks the links that lead to the present view.

import { quoted } from './scope.ts';

const withoutSlash = (path: string): string => path.replace(/\/$/, '');

/** The URL may have more in its query than a link with a path has, so that a filter does not unmark the menu's link. */
function leadsTo(link: Element, url: URL): boolean {
  const href = link.getAttribute('href') ?? '#';
  if (href.startsWith('#') || !URL.canParse(href, url.href)) return false;
  const { origin, pathname, searchParams } = new URL(href, url);
  if (href.startsWith('?') && searchParams.size !== url.searchParams.size) return false;
  return (
    origin === url.origin &&
    withoutSlash(pathname) === withoutSlash(url.pathname) &&
    [...searchParams].every(([name, value]) => url.searchParams.getAll(name).includes(value))
  );
}

/** Narrows the search, since to look at the link in each of a table's rows would be to build them all. */
function likelyLinks({ pathname }: URL): string {
  const last = withoutSlash(pathname).split('/').at(-1)!;
  const ends = [last, decodeURIComponent(last)].flatMap((name) => [name, `${name}/`]);
  const tests = ends.flatMap((end) => [`$=${quoted(end)}`, `*=${quoted(`${end}?`)}`, `*=${quoted(`${end}#`)}`]);
  return [...new Set(tests), '=""', '^="?"', '^="."'].map((test) => `a[href${test}]`).join();
}

export class CurrentLinks {
  /** A mark that the application has set is its own to remove. */
  #marked: Element[] = [];

  mark(document: Document, url: URL): void {
    const current = [...document.querySelectorAll(likelyLinks(url))].filter((link) => leadsTo(link, url));
    const isOurs = (link: Element): boolean => this.#marked.includes(link) || !link.hasAttribute('aria-current');
    for (const link of this.#marked) if (!current.includes(link)) link.removeAttribute('aria-current');
    this.#marked = current.filter(isOurs);
    for (const link of this.#marked) if (!link.hasAttribute('aria-current')) link.setAttribute('aria-current', 'page');
  }
}
