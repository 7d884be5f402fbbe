import type { InputMessage } from '../../protocol/messages.ts';
import type { StandingModule } from '../../protocol/modules.ts';
import * as Op from '../../protocol/operations.ts';
import {
  type BrowserEventInit,
  clearIds,
  type DocumentHooks,
  dispatchBrowserEvent,
  idOf,
  isNode,
  type Name,
  setHooks,
} from '../dom/index.ts';
import { controlValue, isOpenModal } from './controls/values.ts';
import { Changes } from './encode/changes.ts';
import { addProperties, encodeContent } from './encode/content-encoder.ts';
import { type PageOptions, renderFirstPage } from './encode/first-page.ts';
import { Operations, operation } from './encode/operations.ts';
import { Patterns } from './encode/patterns.ts';
import { makeSnapshot } from './encode/snapshot.ts';
import type { EncoderState } from './encode/state.ts';
import { TreeEncoder } from './encode/tree-encoder.ts';
import { makeWarmObjects } from './encode/warm-objects.ts';
import type { MirrorHost } from './host.ts';
import { BrowserNeeds } from './needs.ts';
import { NodeTable, targetId } from './node-table.ts';
import { type CommitObserver, inform } from './observers.ts';
import { encodeValues, sendFrame } from './viewer/send.ts';
import { Viewer, type ViewerOwner } from './viewer/viewer.ts';

/** Takes the values and events that a viewer's browser reports. */
type InputHandler = (viewer: Viewer, message: InputMessage) => void;

/** These change what is open, which is a control's state, and so the same for every viewer. */
const OPENING_METHODS = new Set(['show', 'showModal', 'close', 'showPopover', 'hidePopover']);

/** How many siblings go in the first part of a large change, which fills a screen, and in each of the others. */
const FIRST_PART = 100;
const LATER_PART = 2000;

/** Watches one document, and sends its changes to all its viewers. */
export class Mirror implements DocumentHooks, EncoderState {
  static readonly warmObjects = makeWarmObjects();
  static #due: Mirror[] = [];

  readonly document: Document;
  readonly host: MirrorHost;
  readonly table = new NodeTable();
  readonly needs = new BrowserNeeds();

  readonly #viewers: Viewer[] = [];
  #patterns: Patterns | undefined;
  /** The viewer whose event is being dispatched, and the work that its listeners have left running. */
  #acting: Viewer | undefined;
  #work: Promise<unknown>[] | undefined;
  #withoutEcho = false;
  #modals: readonly Element[] | undefined;
  #observers: Set<CommitObserver> | undefined;
  #interceptor: InputHandler | undefined;
  #isDue = false;
  #changes: Changes | undefined;
  #operations: Operations | undefined;
  /** Controls have been written since the last frame. */
  #writing = false;
  /** The last frame was a part of a change, and not its last. */
  #isUnfinished = false;
  #warned: Set<string> | undefined;

  constructor(document: Document, host: MirrorHost) {
    this.document = document;
    this.host = host;
    this.table.addTrees([document]);
    setHooks(document, this);
  }

  get viewers(): readonly Viewer[] {
    return this.#viewers;
  }

  /** The dialogs that have been shown as modal, the topmost last. Each one that is shown makes a new list. */
  get modals(): readonly Element[] | undefined {
    return this.#modals;
  }

  addViewer(owner: ViewerOwner): Viewer {
    const viewer = new Viewer(owner, this.host);
    this.#viewers.push(viewer);
    return viewer;
  }

  /** Sends the viewer its last frame. Whoever still waits for its browser is rejected with `reason`. */
  removeViewer(viewer: Viewer, reason: () => Error): void {
    if (viewer.link) this.flush();
    viewer.sayFarewell();
    this.#viewers.splice(this.#viewers.indexOf(viewer), 1);
    viewer.end(reason);
  }

  /** Returns the function that ends the observing. */
  observe(observer: CommitObserver): () => void {
    this.#observers ??= new Set();
    this.#observers.add(observer);
    return () => void this.#observers!.delete(observer);
  }

  /** Replaces an empty element by its like. Browsers keep the one that they have, which from now on stands for `next`. */
  substitute(old: Element, next: Element): void {
    if (!old.isConnected) {
      old.replaceWith(next);
      return;
    }
    this.commit();
    setHooks(this.document, undefined);
    old.replaceWith(next);
    setHooks(this.document, this);
    this.table.transfer(old, next);
    this.listeners(next);
    for (const observer of this.#observers ?? []) observer.childrenChanged(next.parentNode!);
  }

  // What comes in from browsers

  /** From now on, the browsers' values and events go to `handler`, and not to this document. */
  interceptInput(handler: InputHandler): void {
    this.#interceptor = handler;
  }

  /** Returns true if an interceptor has taken the message. */
  offerInput(viewer: Viewer, message: InputMessage): boolean {
    this.#interceptor?.(viewer, message);
    return this.#interceptor !== undefined;
  }

  /** Runs `action` and sends none of its changes, since they are a browser's own. */
  withoutEcho<T>(action: () => T): T {
    this.#withoutEcho = true;
    try {
      return action();
    } finally {
      this.#withoutEcho = false;
    }
  }

  /** A browser's value is in no commit, so observers hear of it here. */
  valueTaken(control: Element): void {
    if (this.#observers) for (const observer of this.#observers) observer.controlChanged(control);
  }

  /** Dispatches a viewer's event, and returns the work that its listeners have left running. */
  dispatch(viewer: Viewer, target: Node | Window, init: BrowserEventInit): Promise<unknown>[] | undefined {
    this.#acting = viewer;
    dispatchBrowserEvent(target, init);
    const work = this.#work;
    this.#acting = this.#work = undefined;
    return work;
  }

  // The document's hooks

  get #pending(): Changes {
    if (this.#withoutEcho) return new Changes();
    if (!this.#changes) {
      this.#changes = new Changes();
      this.flushSoon();
    }
    return this.#changes;
  }

  inserted(node: Node, parent: Node): void {
    const changes = this.#pending;
    const replaced = changes.takeReplacedText(node, parent);
    if (!replaced) {
      changes.insert(node);
      return;
    }
    // This is `textContent = …`. A browser can keep its text node, and only needs the new data.
    this.table.transfer(replaced, node);
    changes.text(node);
  }

  removing(node: Node): void {
    if (this.#withoutEcho && !this.host.shared) clearIds(node);
    else this.#pending.remove(node);
  }

  text(node: CharacterData): void {
    this.#pending.text(node);
  }

  attribute(element: Element, name: Name): void {
    // Seen now, since it decides how the changes before it in a commit are sent.
    this.needs.seeAttribute(name, null);
    this.#pending.attribute(element, name);
  }

  slot(root: Element, index: number): void {
    this.#pending.slot(root, index);
  }

  control(element: Element): void {
    if (this.#withoutEcho) return;
    const changes = this.#pending;
    changes.control(element);
    this.#writing = true;
    if (!this.host.shared) return;
    changes.writtenInEvent ??= new Set();
    if (this.#acting) changes.writtenInEvent.add(element);
    else changes.writtenInEvent.delete(element);
    this.#acting?.dropOwnValue(element);
  }

  properties(element: Element): void {
    this.#pending.property(element);
  }

  get personal(): boolean {
    return this.host.shared && this.#acting !== undefined;
  }

  built(node: Node): void {
    this.table.enter(node);
  }

  unbuilt(node: Node): void {
    this.table.leave(node);
  }

  listeners(target: Node | Window): void {
    this.#pending.listen(target);
  }

  command(target: Element | Window, method: string, args: unknown[]): void {
    if (isNode(target) && OPENING_METHODS.has(method)) {
      if (method === 'showModal')
        this.#modals = [...(this.#modals ?? []).filter((modal) => modal !== target && isOpenModal(modal)), target];
      this.control(target);
      // Opening and closing move the focus, so they keep their place among the changes.
      this.commit();
      return;
    }
    this.call(this.#acting ? [this.#acting] : this.#viewers, target, method, args);
  }

  /** Has these viewers call a method of a node or of the window, after the changes so far. */
  call(viewers: Viewer[], target: Node | Window, method: string, args: unknown[]): void {
    const needsLayout = method.startsWith('scroll') || method === 'print' || (method === 'focus' && args.length > 0);
    if (needsLayout) this.use('styled');
    this.commit();
    if (isNode(target) && idOf(target) === 0) return;
    const call = operation(Op.CALL, targetId(target), method, JSON.stringify(args));
    for (const viewer of viewers) this.tell(viewer, call);
  }

  failed(error: unknown, event: Event | undefined): void {
    this.host.fail(error, event);
  }

  warn({ code, message }: Error & { code: string }): void {
    this.host.log.warn({ code }, message);
  }

  waiting(work: Promise<unknown>): void {
    this.host.track(work);
    if (!this.#acting) return;
    this.#work ??= [];
    this.#work.push(work);
  }

  undeclared({ type }: Event): void {
    this.#warnOnce(
      { event: type },
      `A "${type}" listener called preventDefault(), but the browser has already acted. Declare it: addEventListener('${type}', listener, { preventDefault: true }), or data-domcast-prevent="${type}" on the element.`,
    );
  }

  unmirrored(member: string): void {
    this.#warnOnce(
      { member },
      `"${member}" does not reach the browser. Use the attribute or addEventListener if there is one for it, or else a widget.`,
    );
  }

  #warnOnce(fields: object, message: string): void {
    this.#warned ??= new Set();
    if (!this.#warned.has(message)) this.host.log.warn(fields, message);
    this.#warned.add(message);
  }

  // What goes out to browsers

  /** Has one viewer run a command once, after the changes that have been committed. */
  tell(viewer: Viewer, command: unknown[]): void {
    viewer.addCommand(this.#frame.frame.length, command);
  }

  /** Has every viewer, now and later, load a browser module. */
  use(module: StandingModule): void {
    this.needs.use(module);
    this.flushSoon();
  }

  get #frame(): Operations {
    if (!this.#operations) {
      this.#operations = new Operations();
      this.flushSoon();
    }
    return this.#operations;
  }

  /** Turns the changes so far into operations, which numbers the new nodes. */
  commit(): void {
    this.#commit(undefined);
  }

  #commit(partSize: number | undefined): void {
    const changes = this.#changes;
    const operations = this.#frame;
    this.#changes = undefined;
    let expressed = true;
    if (changes?.inserted || changes?.removed?.length) {
      this.#patterns ??= new Patterns();
      const encoder = new TreeEncoder(this, this.#patterns, changes, operations, partSize);
      encoder.encode();
      if (encoder.rest) this.#pending.inserted = encoder.rest;
      expressed = !encoder.needsSnapshot;
    }
    if (changes && !encodeContent(this, changes, operations)) expressed = false;
    this.needs.announce(operations);
    if (changes?.controls) {
      this.#writing = true;
      encodeValues(this, changes, operations, this.#viewers);
    }
    if (changes?.properties) addProperties(this, operations, changes.properties);
    if (changes && this.#observers) for (const observer of this.#observers) inform(observer, changes);
    if (!expressed) for (const viewer of this.#viewers) viewer.startRepair();
  }

  /** Puts a browser right about a value that was refused. */
  correct(viewer: Viewer, control: Element): void {
    const value = viewer.ownValues?.get(control) ?? controlValue(control);
    if (value === undefined) return;
    this.commit();
    this.#writing = true;
    viewer.noteWrite(control);
    viewer.addOwn(this.#frame.frame.length, operation(Op.VALUE, idOf(control), value));
  }

  /** Sends the writes that were made before a browser's values were seen, so that it can tell them from later ones. */
  flushWrites(): void {
    // A change to editable text, or to what is open, only becomes a write at its commit.
    if (this.#writing || (this.#changes && this.needs.modules.includes('state'))) this.flush();
  }

  /** Flushes at the end of this turn of the event loop. One callback serves all mirrors. */
  flushSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    if (Mirror.#due.push(this) === 1) setImmediate(Mirror.#flushDue);
  }

  static #flushDue(): void {
    for (const mirror of Mirror.#due.splice(0)) {
      try {
        // An observer is told of whole changes only.
        mirror.#flush(mirror.#observers?.size ? undefined : mirror.#isUnfinished ? LATER_PART : FIRST_PART);
      } catch (error) {
        mirror.host.fail(error);
      }
      mirror.#isDue = false;
      if (mirror.#changes) mirror.flushSoon();
    }
  }

  /** Sends each viewer one frame, with all the changes so far. */
  flush(): void {
    this.#flush(undefined);
  }

  /** What a part leaves out goes in later turns, so that browsers start on it early and other pages are served between. */
  #flush(partSize: number | undefined): void {
    this.#commit(partSize);
    const operations = this.#operations!;
    const hasMore = partSize !== undefined && this.#changes?.inserted !== undefined;
    if (hasMore || this.#isUnfinished) operations.add(Op.MORE, hasMore);
    this.#isUnfinished = hasMore;
    this.#operations = undefined;
    this.#writing = false;
    sendFrame(operations.frame, this.#viewers, this.host.compresses, hasMore);
  }

  /** A viewer that joins has no patterns, and must not be sent old ones: they hold values that may be gone. */
  #startOver(): void {
    this.flush();
    this.#patterns = undefined;
  }

  firstPage(viewer: Viewer, options: PageOptions): string {
    this.#startOver();
    const markup = renderFirstPage(this, options, viewer.begin());
    this.needs.served(this.#viewers.length === 1);
    return markup;
  }

  sendSnapshot(viewer: Viewer): void {
    this.#startOver();
    const [operations, controls] = makeSnapshot(this, viewer.dueSnapshot ?? {}, viewer.ownValues);
    for (const control of controls) viewer.noteWrite(control);
    viewer.sendSnapshot(operations.frame);
  }

  stop(): void {
    setHooks(this.document, undefined);
    this.#changes = this.#operations = undefined;
  }
}
