import { DomcastError } from '../errors.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { Awaitable, Page, SharedPageOptions } from './types.ts';

export interface Route {
  path: string;
  template: TemplateSource;
  shared: boolean;
  scope?: SharedPageOptions['scope'];
  /** Gets a room if the route is shared, and otherwise a session. */
  mount?(page: Page): Awaitable<void>;
}

export interface Match {
  route: Route;
  params: Record<string, string>;
  /** No route has this path, and this is the page that says so. */
  isFallback?: boolean;
}

/** A static file comes before a page that only happens to fit its path. */
export const yieldsToFiles = ({ params, isFallback }: Match): boolean => isFallback || Object.keys(params).length > 0;

const segmentsOf = (path: string): string[] => path.replace(/\/$/, '').split('/').slice(1);
const isParam = (segment: string): boolean => segment.startsWith(':');
const isRest = (segment: string): boolean => segment.startsWith('*');
const isNamed = (segment: string): boolean => isParam(segment) || isRest(segment);
/** Sorts a fixed part before a `:name` part in the same place, and that before a `*rest` part. */
const rank = (segments: string[]): string => segments.map((part) => (isRest(part) ? 2 : +isParam(part))).join('');
const shape = (segments: string[]): string => segments.map((part) => (isNamed(part) ? part[0] : part)).join('/');

/** How many of a route's first segments fit a path's parts. */
function fitting(segments: string[], parts: string[]): number {
  const misfit = segments.findIndex(
    (segment, index) => !isRest(segment) && (isParam(segment) ? !parts[index] : segment !== parts[index]),
  );
  return misfit < 0 ? segments.length : misfit;
}

const fits = (segments: string[], parts: string[]): boolean =>
  (segments.length === parts.length || segments.some(isRest)) && fitting(segments, parts) === segments.length;

function decode(path: string): string[] | undefined {
  try {
    return segmentsOf(path).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

export function checkPath(what: string, path: string, takesRest = false): void {
  const start = typeof path === 'string' ? path.replace(/(?<=\/)\*\w+$/, takesRest ? '' : '*') : '';
  if (/^\/(?!_domcast(\/|$))[^?#*]*$/.test(start) && !start.includes('//')) return;
  throw new DomcastError(
    'ROUTE_INVALID',
    `${what} is ${JSON.stringify(path)}. It must start with "/", such as "/rooms/:name", have no "?", "#" or "//", and not be under "/_domcast". Only a page's last part may be a "*rest".`,
  );
}

export function checkScope(options: SharedPageOptions = {}): Route['scope'] {
  const { scope, ...others } = Object(options);
  const isKnown = scope === undefined || scope === 'node' || scope === 'cluster';
  if (options === Object(options) && isKnown && Object.keys(others).length === 0) return scope;
  throw new DomcastError(
    'OPTION_INVALID',
    `sharedPage takes { scope: 'node' } or { scope: 'cluster' }, but got ${JSON.stringify(options)}.`,
  );
}

/** An app's pages, by URL path. */
export class Routes {
  /** The public prefix, with no slash at its end. */
  readonly basePath: string;
  readonly #entries: { segments: string[]; route: Route }[] = [];
  readonly #fallbacks: { route: Route; near: readonly string[] }[] = [];

  constructor(basePath = '') {
    if (basePath !== '') checkPath('basePath', basePath);
    this.basePath = new URL(basePath, 'http://host').pathname.replace(/\/$/, '');
  }

  add(route: Route): void {
    checkPath("A page's path", route.path, true);
    if (route.mount !== undefined && typeof route.mount !== 'function') {
      throw new DomcastError('ARGUMENT_INVALID', `The mount of "${route.path}" must be a function, or be left out.`);
    }
    const segments = segmentsOf(route.path);
    const names = segments.filter(isNamed).map((segment) => segment.slice(1));
    if (names.includes('') || new Set(names).size < names.length) {
      throw new DomcastError('ROUTE_INVALID', `Each ":" part of "${route.path}" needs a name of its own.`);
    }
    const taken = this.#entries.find((entry) => shape(entry.segments) === shape(segments));
    if (taken) {
      throw new DomcastError('ROUTE_INVALID', `"${route.path}" matches the same URLs as "${taken.route.path}".`);
    }
    this.#entries.push({ segments, route });
    this.#entries.sort((a, b) => rank(a.segments).localeCompare(rank(b.segments)));
  }

  /** A page for paths that match nothing. Of several, the one whose `near` paths have most in common with it answers. */
  addFallback(route: Route, near: readonly string[]): void {
    this.#fallbacks.push({ route, near });
  }

  /** The path below the prefix, or undefined if it is not under it. */
  below(pathname: string): string | undefined {
    if (pathname === this.basePath) return '/';
    return pathname.startsWith(`${this.basePath}/`) ? pathname.slice(this.basePath.length) : undefined;
  }

  /** The page for a public URL path, which has the prefix. */
  match(pathname: string): Match | undefined {
    const path = this.below(pathname);
    const parts = path === undefined ? undefined : decode(path);
    if (!parts || parts[0] === '_domcast') return undefined;
    const entry = this.#entries.find(({ segments }) => fits(segments, parts));
    if (!entry) return this.#fallbackFor(parts);
    const pairs = entry.segments.flatMap((segment, index) =>
      isNamed(segment) ? [[segment.slice(1), isRest(segment) ? parts.slice(index).join('/') : parts[index]]] : [],
    );
    return { route: entry.route, params: Object.fromEntries(pairs) };
  }

  #fallbackFor(parts: string[]): Match | undefined {
    const nearness = this.#fallbacks.map(({ near }) =>
      Math.max(0, ...near.map((path) => fitting(segmentsOf(path), parts))),
    );
    const route = this.#fallbacks[nearness.indexOf(Math.max(...nearness))]?.route;
    return route && { route, params: {}, isFallback: true };
  }

  /** Routes with one template and one mount are one page at several addresses. This is the first of those by name. */
  familyOf({ mount, template, path }: Route): string {
    const isKin = (other: Route): boolean =>
      other.path === path ||
      (!!mount && other.mount === mount && !other.shared && sameTemplate(other.template, template));
    return this.#entries.flatMap(({ route }) => (isKin(route) ? route.path : [])).sort()[0] ?? path;
  }
}

const sameTemplate = (a: TemplateSource, b: TemplateSource): boolean => JSON.stringify(a) === JSON.stringify(b);
