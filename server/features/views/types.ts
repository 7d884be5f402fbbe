// What application code sees of layouts and views.

import type { Logger } from 'pino';
import type { Awaitable } from '../../pages/types.ts';
import type { TemplateSource } from '../../templates/index.ts';
import type { Session } from '../types.ts';

export type ViewEvent = 'query' | 'navigate' | 'connect' | 'disconnect';

/** What a layout's outlet shows at one URL path. Its members can be destructured. */
export interface View {
  /** The outlet, with the view's template in it. It enters the page once the mount has finished. */
  readonly root: HTMLElement;
  readonly session: Session;
  readonly document: Document;
  /** Follows the address for as long as the view shows. */
  readonly url: URL;
  /** The values of the path's `:name` and `*rest` parts. */
  readonly params: Record<string, string>;
  /** Aborted when the view is left. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  /** Listens until the view is left. `connect` also comes when the view is shown to a browser that is connected. */
  on(event: ViewEvent, listener: () => unknown): View;
  /** Sets one query parameter, or removes it if the value is empty. It replaces the history entry unless told not to. */
  setQuery(name: string, value: string | number | null | undefined, options?: { replace?: boolean | undefined }): void;
  /** Shows the `notFound` view in this one's place. */
  notFound(): void;
}

export interface GuardRequest {
  readonly user: string | undefined;
  readonly url: URL;
  readonly params: Record<string, string>;
}

/** Answers true to admit the visitor, false to refuse with 403, or a URL to send them to. */
export type Guard = (request: GuardRequest) => Awaitable<boolean | string | URL>;

export type ViewMount = (view: View) => unknown;

/** A nested layout comes and goes as a view does, so it is given a view's `root`, `signal` and `on` too. */
export type LayoutMount = (session: Session, layout: View) => unknown;

/** A template that stays while the views in its `data-domcast-outlet` element come and go. */
export interface Layout {
  /** Paths may hold `:name` parts, and end with a `*rest` part. */
  view(path: string, template: TemplateSource, mount?: ViewMount): this;
  /** Runs before every view of this layout, and of those nested in it, however the visitor comes there. */
  guard(guard: Guard): this;
  /** The view for paths that match nothing, and for views that call `notFound()`. Its status is 404. */
  notFound(template: TemplateSource, mount?: ViewMount): this;
  /** Returns a new layout, which shows in this one's outlet. */
  layout(template: TemplateSource, mount?: LayoutMount): Layout;
}
