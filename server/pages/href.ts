import { DomcastError } from '../errors.ts';

export const pathOf = ({ pathname, search, hash }: URL): string => pathname + search + hash;

/** A target on the page's own origin goes as a path, since a proxy may have hidden what that origin really is. */
export function hrefFrom(page: URL, target: URL): string {
  const isOwn = target.origin === page.origin && !target.pathname.startsWith('//');
  return isOwn ? pathOf(target) : target.href;
}

/** Resolves a URL as a link in the page at `base` would. */
export function resolveUrl(base: string, what: string, url: string | URL): URL {
  const isUrl = (typeof url === 'string' || url instanceof URL) && URL.canParse(`${url}`, base);
  const target = isUrl ? new URL(url, base) : undefined;
  if (target?.protocol === 'http:' || target?.protocol === 'https:') return target;
  throw new DomcastError('URL_INVALID', `${what} takes a path, or an http: or https: URL.`);
}
