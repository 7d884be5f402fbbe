import { pageOf, type Visitor } from '../../index.ts';
import { ASSETS } from '../assets.ts';
import { invalid } from '../checks.ts';
import { Component, type ComponentOptions } from '../component.ts';
import { type Length, length, type Styles, setStyles } from '../style.ts';
import { recall, remember, reported } from './reports.ts';
import { buildFrame, type Frame, type FrameOptions } from './window-frame.ts';

/** From the viewport's top left corner. By default a window is centred, and as large as its content. */
export interface WindowBounds<Value = Length> {
  x?: Value;
  y?: Value;
  width?: Value;
  height?: Value;
}

export interface WindowPaneOptions extends ComponentOptions, FrameOptions, WindowBounds {
  title?: string;
  minWidth?: Length;
  minHeight?: Length;
  /** Whether closing only hides the window, so that `hidden = false` opens it again. Default: false, which disposes of it. */
  reusable?: boolean;
  /** Saves the bounds under this key of the page's `state`, so that they outlast a restart of the server. */
  stateKey?: string;
}

interface WindowPaneEvents {
  /** The user has moved the window. */
  moved: { bounds: WindowBounds<string> };
  /** The user has resized it, which may have moved it too. */
  resized: { bounds: WindowBounds<string> };
  /** `preventDefault()` keeps it open. */
  beforeclose: object;
  closed: object;
}

const SIDES = ['x', 'y', 'width', 'height'] as const;
const CONTROLS =
  ':is(input:not([type=hidden]), select, textarea, button, a[href], [tabindex="0"]):not([disabled], [hidden])';

const isCloseCommand = (event: Event): boolean => 'command' in event && /^(request-)?close$/i.test(`${event.command}`);

/** Each document's windows, the topmost last. One that has left the page is not kept alive by this. */
const stacks = new WeakMap<Document, WeakRef<HTMLElement>[]>();

function setStack(document: Document, stack: HTMLElement[]): void {
  stacks.set(
    document,
    stack.map((element) => new WeakRef(element)),
  );
}

const isDialog = (element: Element): element is HTMLDialogElement => element.localName === 'dialog';

function checked(bounds: WindowBounds): WindowBounds<string> {
  return Object.fromEntries(SIDES.filter((side) => side in bounds).map((side) => [side, length(side, bounds[side])]));
}

/** The stylesheet places a window by `translate`, where a percentage would be of the window's own size. */
const boundsStyles = ({ x, y, width, height }: WindowBounds<string>): Styles => ({
  '--domcast-x': x?.replaceAll('%', 'vw'),
  '--domcast-y': y?.replaceAll('%', 'dvh'),
  '--domcast-width': width,
  '--domcast-height': height,
});

/** A titled window over the page. It opens as it is made, unless it is `hidden`. */
export class WindowPane extends Component<WindowPaneEvents> {
  readonly content: HTMLElement;
  readonly modal: boolean;
  readonly #dialog: HTMLDialogElement;
  readonly #frame: Frame;
  readonly #options: WindowPaneOptions;
  #bounds: WindowBounds<string> = {};

  constructor(parent: Element, options: WindowPaneOptions = {}) {
    const { hidden = false, ...common } = options;
    const bounds = checked(options);
    const limits = {
      'min-width': length('minWidth', options.minWidth),
      'min-height': length('minHeight', options.minHeight),
    };
    if (options.modal && !hidden && parent?.isConnected === false)
      throw invalid("A modal window's parent must be in the page. Add the parent first, or use document.body.");
    super(parent, common, { className: 'domcast-window', html: '<dialog></dialog>', script: ASSETS.window });
    if (!isDialog(this.element))
      throw invalid(`A window's pattern must be a <dialog>, not a <${this.element.localName}>.`);

    this.#dialog = this.element;
    this.#options = { ...options };
    this.#frame = buildFrame(this.element, options);
    this.content = this.#frame.content;
    this.modal = options.modal ?? false;
    if (options.title !== undefined) this.title = options.title;
    setStyles(this.element, limits);
    this.#place({ ...bounds, ...checked(recall(this.element, options.stateKey)) });
    this.#listen();
    // A pattern may be open, so that its designer can see it.
    this.#dialog.removeAttribute('open');
    this.hidden = hidden;
  }

  get title(): string {
    return this.#frame.title.textContent;
  }

  set title(title: string) {
    this.#frame.title.textContent = title;
  }

  /** What was last set, or in pixels what the user has dragged. A side that has neither is left out. */
  get bounds(): WindowBounds<string> {
    return { ...this.#bounds };
  }

  /** Changes the sides that are given. `undefined` puts back the default. */
  setBounds(bounds: WindowBounds): this {
    this.#place({ ...this.#bounds, ...checked(bounds) });
    remember(this.element, this.#options.stateKey, { ...this.#bounds });
    return this;
  }

  override get hidden(): boolean {
    return super.hidden;
  }

  /** The dialog is closed too, since a modal one that was only out of sight would still block the page. */
  override set hidden(hidden: boolean) {
    if (hidden && this.#dialog.open) this.#dialog.close();
    super.hidden = hidden;
    if (!hidden && !this.#dialog.open && !this.signal.aborted) this.#open();
  }

  /** Puts the window in front of the others. A modal one is in front already. */
  raise(): void {
    const stack = [...this.#others(), this.element];
    setStack(this.element.ownerDocument, stack);
    for (const [layer, element] of stack.entries()) setStyles(element, { '--domcast-layer': `${layer}` });
  }

  /** Closes the window as its close button does, unless a `beforeclose` listener vetoes. Returns whether it closed. */
  requestClose(): boolean {
    return this.#requestClose(undefined);
  }

  /** Closes the window with no veto. */
  close(): void {
    this.#close(undefined);
  }

  override dispose(): void {
    // Closing gives the focus back to where it was. Removing the element would not.
    if (this.#dialog.open) this.#dialog.close();
    setStack(this.element.ownerDocument, this.#others());
    super.dispose();
  }

  #others(): HTMLElement[] {
    const stack = stacks.get(this.element.ownerDocument)?.flatMap((other) => other.deref() ?? []) ?? [];
    return stack.filter((other) => other !== this.element && other.isConnected);
  }

  #place(bounds: WindowBounds<string>): void {
    setStyles(this.element, boundsStyles(bounds), boundsStyles(this.#bounds));
    this.#bounds = Object.fromEntries(Object.entries(bounds).filter(([, value]) => value !== undefined));
  }

  #open(): void {
    this.raise();
    const page = pageOf(this.element);
    // A window that comes with the page, or that someone else opened, has no claim on the focus.
    if (!this.modal && !(page && 'connected' in page && page.connected)) {
      this.#dialog.setAttribute('open', '');
      return;
    }
    if (this.modal) this.#dialog.showModal();
    else this.#dialog.show();
    // The content is added after the constructor has returned.
    queueMicrotask(() => {
      const first = (selector: string): HTMLElement | null => this.content.querySelector(selector);
      if (this.#dialog.open) (first('[autofocus]') ?? first(CONTROLS) ?? this.content).focus();
    });
  }

  /** The browser wants it closed. */
  #asked(visitor: Visitor | undefined): boolean {
    return this.#frame.closer !== undefined && this.#requestClose(visitor);
  }

  #requestClose(visitor: Visitor | undefined): boolean {
    if (this.hidden) return true;
    if (!this.emit('beforeclose', {}, { cancelable: true, visitor })) return false;
    this.#close(visitor);
    return true;
  }

  #close(visitor: Visitor | undefined): void {
    if (this.hidden || this.signal.aborted) return;
    this.hidden = true;
    this.emit('closed', {}, { visitor });
    if (!this.#options.reusable) this.dispose();
  }

  #listen(): void {
    const { bar, closer } = this.#frame;
    const dialog = this.#dialog;
    closer?.addEventListener('click', ({ visitor }) => this.#requestClose(visitor));
    bar.addEventListener('domcast:bounds', (event) => this.#dragged(event));
    dialog.addEventListener('domcast:raise', () => this.raise());
    dialog.addEventListener('domcast:dismiss', ({ visitor }) => this.#asked(visitor));
    // A button with this command would close the dialog without asking.
    dialog.addEventListener('command', (event) => isCloseCommand(event) && this.#asked(event.visitor), {
      preventDefault: true,
    });
    // A browser that does not know `closedby` may close the dialog without asking, as at a phone's back button.
    dialog.addEventListener('close', ({ visitor }) => {
      if (!dialog.open && !this.hidden && !this.#asked(visitor)) this.#open();
    });
  }

  #dragged(event: Event): void {
    const { movable = true, resizable = true } = this.#options;
    const sides = SIDES.filter((side) => reported(event, side) !== undefined);
    const resized = sides.includes('width') || sides.includes('height');
    if (sides.length === 0 || !(resized ? resizable : movable)) return;
    this.setBounds(Object.fromEntries(sides.map((side) => [side, reported(event, side)])));
    this.emit(resized ? 'resized' : 'moved', { bounds: this.bounds }, { visitor: event.visitor });
  }
}
