// Layouts and views as the application has declared them, and their guards' verdict on a URL.

import { DomcastError } from '../../errors.ts';
import { resolveUrl } from '../../pages/href.ts';
import type { Route } from '../../pages/routes.ts';
import type { TemplateSource } from '../../templates/index.ts';
import type { Guard, GuardRequest, ViewMount } from './types.ts';

/** A layout or a view. Only a layout has guards. */
export interface Part {
  readonly parent: Part | undefined;
  readonly template: TemplateSource;
  readonly mount: ViewMount | undefined;
  readonly guards?: Guard[];
  notFound?: Part;
}

/** The view that each route stands for. */
export const viewsByRoute = new WeakMap<Route, Part>();

/** A part with the layouts around it, the outermost first. */
export const chainOf = (part: Part): Part[] => (part.parent ? [...chainOf(part.parent), part] : [part]);

/** What shows in the place of a part that has called `notFound()`. */
export const notFoundFor = (part: Part): Part | undefined =>
  chainOf(part).findLast((layout) => layout !== part && layout.notFound && layout.notFound !== part)?.notFound;

/** Asks a view's guards in turn, the outermost first, until one does not admit the visitor. */
export async function askGuards(view: Part, { user, url, params }: GuardRequest): Promise<boolean | URL> {
  for (const guard of chainOf(view).flatMap(({ guards }) => guards ?? [])) {
    const answer: unknown = await guard({ user, url: new URL(url), params });
    if (answer === true) continue;
    if (answer === false) return false;
    if (!answer || (typeof answer !== 'string' && !(answer instanceof URL))) {
      throw new DomcastError(
        'GUARD_INVALID',
        `A guard of ${url.pathname} answered ${answer === '' ? 'an empty string' : String(answer)}. It must answer true, false or a URL.`,
      );
    }
    const target = resolveUrl(url.href, "A guard's answer", answer);
    if (target.href !== url.href) return target;
    throw new DomcastError(
      'REDIRECT_LOOP',
      `A guard sends ${url.pathname} to itself. Put a login view in a layout that this guard does not cover.`,
    );
  }
  return true;
}
