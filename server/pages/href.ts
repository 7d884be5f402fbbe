export const pathOf = ({ pathname, search, hash }: URL): string => pathname + search + hash;

/** A target on the page's own origin goes as a path, since a proxy may have hidden what that origin really is. */
export function hrefFrom(page: URL, target: URL): string {
  const isOwn = target.origin === page.origin && !target.pathname.startsWith('//');
  return isOwn ? pathOf(target) : target.href;
}
