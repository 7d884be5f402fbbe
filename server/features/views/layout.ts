// Declares layouts and views. Each view is a route whose page is the outermost layout, so requests, second mounts and
// posts all reach it as they reach any page.

import { DomcastError } from '../../errors.ts';
import type { Route } from '../../pages/routes.ts';
import type { SessionVisit } from '../../session/session.ts';
import type { TemplateSource } from '../../templates/index.ts';
import type { Transport } from '../../transport/transport.ts';
import { findOutlet } from './outlet.ts';
import { chainOf, type Part, viewsByRoute } from './parts.ts';
import { Router } from './router.ts';
import type { Guard, Layout, LayoutMount, ViewMount } from './types.ts';

function checkFunction(what: string, value: unknown): void {
  if (typeof value !== 'function') throw new DomcastError('ARGUMENT_INVALID', `${what} must be a function.`);
}

export class DeclaredLayout implements Layout {
  readonly #transport: Transport;
  readonly #parent: DeclaredLayout | undefined;
  readonly #part: Part & { guards: Guard[] };
  /** One function for all the routes below an outermost layout, which makes them one page with one saved state. */
  readonly #start: (session: SessionVisit) => Promise<void>;
  /** Those of its own views, and of its nested layouts'. */
  readonly #paths: string[] = [];

  constructor(transport: Transport, template: TemplateSource, mount?: LayoutMount, parent?: DeclaredLayout) {
    const { templates } = transport.sessions.context;
    if (mount !== undefined) checkFunction("A layout's mount", mount);
    findOutlet(parent ? templates.piece(template).content : templates.document(template).body, template);
    this.#transport = transport;
    this.#parent = parent;
    this.#part = {
      parent: parent ? parent.#part : undefined,
      template,
      mount: (layout) => mount?.(layout.session, layout),
      guards: [],
    };
    this.#start = parent ? parent.#start : (session) => new Router(session, this.#part, transport.files).start();
  }

  view(path: string, template: TemplateSource, mount?: ViewMount): this {
    this.#transport.sessions.context.routes.add(this.#routeFor(path, this.#declare(template, mount)));
    for (let layout: DeclaredLayout | undefined = this; layout; layout = layout.#parent) layout.#paths.push(path);
    return this;
  }

  guard(guard: Guard): this {
    checkFunction('A guard', guard);
    this.#part.guards.push(guard);
    return this;
  }

  notFound(template: TemplateSource, mount?: ViewMount): this {
    if (this.#part.notFound) throw new DomcastError('ROUTE_INVALID', 'This layout already has a notFound view.');
    this.#part.notFound = this.#declare(template, mount);
    this.#transport.sessions.context.routes.addFallback(this.#routeFor('*', this.#part.notFound), this.#paths);
    return this;
  }

  layout(template: TemplateSource, mount?: LayoutMount): Layout {
    return new DeclaredLayout(this.#transport, template, mount, this);
  }

  #declare(template: TemplateSource, mount: ViewMount | undefined): Part {
    if (mount !== undefined) checkFunction("A view's mount", mount);
    this.#transport.sessions.context.templates.piece(template);
    return { parent: this.#part, template, mount };
  }

  #routeFor(path: string, view: Part): Route {
    const route = { path, template: chainOf(view)[0]!.template, mount: this.#start, shared: false };
    viewsByRoute.set(route, view);
    return route;
  }
}
