import { DomcastError } from '../errors.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { Awaitable, Page } from './types.ts';

export interface Route {
  path: string;
  template: TemplateSource;
  shared: boolean;
  /** Gets a room if the route is shared, and otherwise a session. */
  mount?(page: Page): Awaitable<void>;
}

export interface Match {
  route: Route;
  params: Record<string, string>;
}

const segmentsOf = (path: string): string[] => path.replace(/\/$/, '').split('/').slice(1);
const isParam = (segment: string): boolean => segment.startsWith(':');
/** Sorts a fixed part before a `:name` part in the same place. */
const rank = (segments: string[]): string => segments.map((segment) => (isParam(segment) ? 1 : 0)).join('');
const shape = (segments: string[]): string => segments.map((segment) => (isParam(segment) ? ':' : segment)).join('/');

function decode(path: string): string[] | undefined {
  try {
    return segmentsOf(path).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

export function checkPath(what: string, path: string): void {
  if (typeof path === 'string' && /^\/(?!_domcast(\/|$))[^?#*]*$/.test(path) && !path.includes('//')) return;
  throw new DomcastError(
    'ROUTE_INVALID',
    `${what} is ${JSON.stringify(path)}. It must start with "/", such as "/rooms/:name", have no "?", "#", "*" or "//", and not be under "/_domcast".`,
  );
}

/** An app's pages, by URL path. */
export class Routes {
  /** The public prefix, with no slash at its end. */
  readonly basePath: string;
  readonly #entries: { segments: string[]; route: Route }[] = [];

  constructor(basePath = '') {
    if (basePath !== '') checkPath('basePath', basePath);
    this.basePath = new URL(basePath, 'http://host').pathname.replace(/\/$/, '');
  }

  add(route: Route): void {
    checkPath("A page's path", route.path);
    if (route.mount !== undefined && typeof route.mount !== 'function') {
      throw new DomcastError('ARGUMENT_INVALID', `The mount of "${route.path}" must be a function, or be left out.`);
    }
    const segments = segmentsOf(route.path);
    const names = segments.filter(isParam);
    if (names.includes(':') || new Set(names).size < names.length) {
      throw new DomcastError('ROUTE_INVALID', `Each ":" part of "${route.path}" needs a name of its own.`);
    }
    const taken = this.#entries.find((entry) => shape(entry.segments) === shape(segments));
    if (taken) {
      throw new DomcastError('ROUTE_INVALID', `"${route.path}" matches the same URLs as "${taken.route.path}".`);
    }
    this.#entries.push({ segments, route });
    this.#entries.sort((a, b) => rank(a.segments).localeCompare(rank(b.segments)));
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
    const entry = this.#entries.find(
      ({ segments }) =>
        segments.length === parts?.length &&
        segments.every((segment, index) => (isParam(segment) ? parts[index] !== '' : segment === parts[index])),
    );
    if (!entry || !parts) return undefined;
    const pairs = entry.segments.flatMap((segment, index) =>
      isParam(segment) ? [[segment.slice(1), parts[index]]] : [],
    );
    return { route: entry.route, params: Object.fromEntries(pairs) };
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
