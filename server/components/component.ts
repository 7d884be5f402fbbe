import { DomcastError, pageOf, type Visitor, viewOf } from '../index.ts';
import { ASSETS } from './assets.ts';
import { endWith } from './lifetime.ts';
import { COMPONENT_CLASS, isElement, type Markup, placeMarkup, setAttribute } from './markup.ts';

export interface ComponentOptions {
  /** The accessible name. */
  label?: string;
  /** Tells this component's events from others' in a container's listener. */
  actionCommand?: string;
  disabled?: boolean;
  hidden?: boolean;
}

/**
 * What a component dispatches on its element. The facts are properties of the event and not its `detail`, because a
 * browser can send an event of any type with any `detail`, but cannot give it properties.
 */
export type ComponentEvent<Facts = unknown> = Event & {
  readonly component: Component;
  readonly actionCommand: string | undefined;
} & Readonly<Facts>;

export interface EmitOptions {
  cancelable?: boolean;
  /** Who caused the event. */
  visitor?: Visitor | undefined;
}

declare global {
  interface HTMLElementEventMap {
    action: ComponentEvent;
  }
}

const components = new WeakMap<Element, Component>();

/** What all components share. `Events` gives the facts that each type of event carries. */
export abstract class Component<Events = unknown> {
  readonly element: HTMLElement;
  actionCommand: string | undefined;
  readonly #lifetime = new AbortController();

  protected constructor(parent: Element, options: ComponentOptions, markup: Markup) {
    if (!isElement(parent)) {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        `new ${new.target.name}(parent, options) needs an element as its parent, but got ${String(parent)}.\n` +
          'Check the selector that was to find it.',
      );
    }
    ASSETS.stylesheet.addTo(parent);
    markup.script?.addTo(parent);
    this.element = placeMarkup(parent, markup);
    this.actionCommand = options.actionCommand;
    components.set(this.element, this);
    if (options.label !== undefined) {
      (markup.wrapped ? this.element.firstElementChild! : this.element).setAttribute('aria-label', options.label);
    }
    if (options.disabled) this.disabled = true;
    if (options.hidden) this.hidden = true;
    endWith(this.#lifetime, this, (viewOf(parent) ?? pageOf(parent))?.signal);
  }

  /** Aborted when the component is disposed of, when its view or page ends, or once it has been dropped and collected. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** A disabled component is inert with all that is in it, and the server refuses events from there. */
  get disabled(): boolean {
    return this.element.hasAttribute('inert');
  }

  set disabled(disabled: boolean) {
    setAttribute(this.element, 'inert', disabled ? '' : undefined);
    setAttribute(this.element, 'aria-disabled', disabled || undefined);
  }

  get hidden(): boolean {
    return this.element.hasAttribute('hidden');
  }

  set hidden(hidden: boolean) {
    setAttribute(this.element, 'hidden', hidden ? '' : undefined);
  }

  /** Listens for this component's own events, and not for those that bubble up from components inside it. */
  on<Type extends keyof Events & string>(type: Type, listener: (event: ComponentEvent<Events[Type]>) => unknown): this {
    const isOwn = (event: Event): event is ComponentEvent<Events[Type]> =>
      'component' in event && event.component === this;
    this.element.addEventListener(type, (event: Event) => (isOwn(event) ? listener(event) : undefined));
    return this;
  }

  /** Takes the component out of the page and off its model, along with the components inside it. */
  dispose(): void {
    if (!components.delete(this.element)) return;
    for (const inner of this.element.querySelectorAll(`.${COMPONENT_CLASS}`)) components.get(inner)?.dispose();
    this.#lifetime.abort();
    this.element.remove();
  }

  /** Dispatches a bubbling event on the element. Returns false if a listener cancelled it. */
  protected emit<Type extends keyof Events & string>(
    type: Type,
    facts: Events[Type],
    { cancelable = false, visitor }: EmitOptions = {},
  ): boolean {
    const event = this.element.ownerDocument.createEvent('Event');
    event.initEvent(type, true, cancelable);
    Object.assign(event, { component: this, actionCommand: this.actionCommand, visitor }, facts);
    return this.element.dispatchEvent(event);
  }

  /** Logs a failure of the application's code that has no caller to be thrown to. */
  protected report(error: unknown, message: string): void {
    if (this.signal.aborted) return;
    const log = pageOf(this.element)?.log;
    if (log) log.error({ err: error }, message);
    else console.error(message, error);
  }
}
