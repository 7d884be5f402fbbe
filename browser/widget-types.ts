// The types of the `domcast` global, for a page's own scripts.

/** Fires a bubbling `CustomEvent` on the widget's element. `detail` reaches the server as JSON. */
export type WidgetSend = (type: string, detail?: unknown) => void;

/** A widget's steps. Any other function in it can be called from the server, with `call`. */
export interface Widget<Host extends Element = HTMLElement> {
  /** Runs once for each element. If it returns a promise, the other steps and all calls wait for that. */
  mount?(element: Host, send: WidgetSend): unknown;
  /** Runs when the server has changed the element's attributes. */
  update?(element: Host): void;
  /** Runs when the element has left the page, or no longer names this widget. */
  destroy?(element: Host): void;
  [name: string]: unknown;
}

declare global {
  var domcast: {
    /** Mounts a widget on each `[data-domcast-widget=name]`. `this` is a `State` of that element's own. */
    widget<State extends object = Record<string, unknown>, Host extends Element = HTMLElement>(
      name: string,
      widget: Widget<Host> & ThisType<State>,
    ): void;
  };
}
