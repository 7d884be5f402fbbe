import type { Logger } from 'pino';
import type { InputMessage } from '../../protocol/messages.ts';
import type { StandingModule } from '../../protocol/modules.ts';
import { WINDOW_ID } from '../../protocol/nodes.ts';
import * as Op from '../../protocol/operations.ts';
import { clearIds, type DocumentHooks, idOf, isNode, type Name, setHooks } from '../dom/index.ts';
import type { Limits } from '../limits.ts';
import { controlValue, isOpenModal } from './control-values.ts';
import type { Counters } from './counters.ts';
import { Changes } from './encode/changes.ts';
import { encodeContent, isKnown } from './encode/content-encoder.ts';
import { type PageOptions, renderFirstPage } from './encode/first-page.ts';
import { Operations, operation, pack } from './encode/operations.ts';
import { Patterns } from './encode/patterns.ts';
import { addProperties } from './encode/properties.ts';
import { makeSnapshot } from './encode/snapshot.ts';
import { type EncoderState, TreeEncoder } from './encode/tree-encoder.ts';
import { encodeValues } from './encode/values.ts';
import { makeWarmObjects } from './encode/warm-objects.ts';
import { eventFields } from './event-fields.ts';
import { Features } from './features.ts';
import { type Follower, inform } from './followers.ts';
import { NodeTable } from './node-table.ts';
import { schedule } from './schedule.ts';
import type { Viewer } from './viewer/viewer.ts';

/** The page that a mirror serves. */
export interface MirrorHost {
  readonly log: Logger;
  readonly limits: Limits;
  readonly counters: Counters;
  /** Each viewer keeps its own values for the controls. */
  readonly shared: boolean;
  /** Application code threw or rejected. */
  fail(error: unknown, event?: Event): void;
  /** A listener has gone on working after its event. */
  track(work: Promise<unknown>): void;
}

/** These change what is open, which is a control's state, and so the same for every viewer. */
const OPENING_METHODS = new Set(['show', 'showModal', 'close', 'showPopover', 'hidePopover']);

/** Watches one document, and sends its changes to all its viewers. */
export class Mirror implements DocumentHooks, EncoderState {
  static readonly warmObjects = makeWarmObjects();

  readonly document: Document;
  readonly host: MirrorHost;
  readonly table = new NodeTable();
  readonly features = new Features();
  readonly viewers: Viewer[] = [];
  patterns: Patterns | undefined;
  nextId = 0;
  /** The viewer whose event is being dispatched, and the work that its listeners have left running. */
  acting: Viewer | undefined;
  work: Promise<unknown>[] | undefined;
  /** A browser's own values are being written, which it does not need to hear of. */
  muted = false;
  /** The dialogs that have been shown as modal, the topmost last. */
  modals: Element[] | undefined;
  /** Copies of the document, for those who watch it. */
  followers: Set<Follower> | undefined;
  /** Takes the browsers' values and events instead of this document, if it is such a copy. */
  divert: ((viewer: Viewer, message: InputMessage) => void) | undefined;
  scheduled = false;

  #changes: Changes | undefined;
  #operations: Operations | undefined;
  /** Controls have been written since the last frame. */
  #writing = false;
  #modulesTold = 0;
  #typesTold = 0;
  #warned: Set<string> | undefined;

  constructor(document: Document, host: MirrorHost) {
    this.document = document;
    this.host = host;
    this.table.addTrees([document]);
    setHooks(document, this);
  }

  get #pending(): Changes {
    if (this.muted) return new Changes();
    if (!this.#changes) {
      this.#changes = new Changes();
      schedule(this);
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
    if (this.muted && !this.host.shared) clearIds(node);
    else this.#pending.remove(node);
  }

  text(node: CharacterData): void {
    this.#pending.text(node);
  }

  attribute(element: Element, name: Name): void {
    // Seen now, since it decides how the changes before it in a commit are sent.
    this.features.seeAttribute(name, null);
    this.#pending.attribute(element, name);
  }

  slot(root: Element, index: number): void {
    this.#pending.slot(root, index);
  }

  control(element: Element): void {
    if (this.muted) return;
    const changes = this.#pending;
    changes.control(element);
    this.#writing = true;
    if (!this.host.shared) return;
    changes.claimed ??= new Set();
    if (this.acting) changes.claimed.add(element);
    else changes.claimed.delete(element);
    this.acting?.own?.delete(element);
  }

  properties(element: Element): void {
    this.#pending.property(element);
  }

  get personal(): boolean {
    return this.host.shared && this.acting !== undefined;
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
        this.modals = [...(this.modals ?? []).filter((modal) => modal !== target && isOpenModal(modal)), target];
      this.control(target);
      // Opening and closing move the focus, so they keep their place among the changes.
      this.commit();
      return;
    }
    this.call(this.acting ? [this.acting] : this.viewers, target, method, args);
  }

  /** Has these viewers call a method of a node or of the window, after the changes so far. */
  call(viewers: Viewer[], target: Node | Window, method: string, args: unknown[]): void {
    if (method.startsWith('scroll') || method === 'print') this.use('styled');
    this.commit();
    if (isNode(target) && idOf(target) === 0) return;
    const call = operation(Op.CALL, isNode(target) ? idOf(target) : WINDOW_ID, method, JSON.stringify(args));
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
    if (!this.acting) return;
    this.work ??= [];
    this.work.push(work);
  }

  undeclared({ type }: Event, option: string): void {
    this.#warnOnce(
      { event: type },
      `A "${type}" listener called ${option}(), but the browser has already acted. Declare it: addEventListener('${type}', listener, { ${option}: true }).`,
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

  /** Has one viewer run a command once, after the changes that have been committed. */
  tell(viewer: Viewer, command: unknown[]): void {
    viewer.addCommand(this.#frame.frame.length, command);
  }

  /** Has every viewer, now and later, load a browser module. */
  use(module: StandingModule): void {
    this.features.use(module);
    schedule(this);
  }

  get #frame(): Operations {
    if (!this.#operations) {
      this.#operations = new Operations();
      schedule(this);
    }
    return this.#operations;
  }

  /** Turns the changes so far into operations, which numbers the new nodes. */
  commit(): void {
    const changes = this.#changes;
    const operations = this.#frame;
    this.#changes = undefined;
    let expressed = true;
    if (changes?.inserted || changes?.removed?.length) {
      this.patterns ??= new Patterns();
      const encoder = new TreeEncoder(this, this.patterns, changes, operations);
      encoder.encode();
      expressed = !encoder.needsSnapshot;
    }
    if (changes && !encodeContent(this, changes, operations)) expressed = false;
    this.#addFeatures(operations);
    if (changes?.controls) {
      this.#writing = true;
      encodeValues(this, changes, operations, this.viewers);
    }
    if (changes?.properties) {
      const known = [...changes.properties].filter((element) => isKnown(this, element));
      addProperties(operations, known);
    }
    if (changes && this.followers) for (const follower of this.followers) inform(follower, changes);
    if (!expressed) for (const viewer of this.viewers) viewer.startRepair();
  }

  #addFeatures(operations: Operations): void {
    const { eventTypes, modules } = this.features;
    for (; this.#typesTold < eventTypes.length; this.#typesTold++) {
      const type = eventTypes[this.#typesTold]!;
      operations.add(Op.WATCH, type, eventFields(type));
    }
    while (this.#modulesTold < modules.length) operations.run(modules[this.#modulesTold++]!);
  }

  /** Puts a browser right about a value that was refused. */
  correct(viewer: Viewer, control: Element): void {
    const value = viewer.own?.get(control) ?? controlValue(control);
    if (value === undefined) return;
    this.commit();
    this.#writing = true;
    viewer.noteWrite(control);
    viewer.addAside(this.#frame.frame.length, operation(Op.VALUE, idOf(control), value));
  }

  /** Sends the writes that were made before a browser's values were seen, so that it can tell them from later ones. */
  flushWrites(): void {
    // A change to editable text, or to what is open, only becomes a write at its commit.
    if (this.#writing || (this.#changes && this.features.modules.includes('state'))) this.flush();
  }

  /** Sends each viewer one frame. Those with nothing of their own share its bytes. */
  flush(): void {
    this.commit();
    const { frame } = this.#operations!;
    this.#operations = undefined;
    this.#writing = false;
    let bytes: Buffer | undefined;
    let kept = '';
    for (const viewer of this.viewers) {
      if (!viewer.isFollowing) continue;
      if (viewer.hasNews) viewer.sendOwn(frame);
      else if (frame.length > 1) {
        if (!bytes) {
          bytes = pack(frame);
          kept = bytes.toString('latin1');
        }
        viewer.send(bytes, kept);
      }
      viewer.askForWaiters();
    }
  }

  /** A viewer that joins has no patterns, and must not be sent old ones: they hold values that may be gone. */
  #startOver(): void {
    this.flush();
    this.patterns = undefined;
    this.nextId = 0;
  }

  firstPage(viewer: Viewer, options: PageOptions): string {
    this.#startOver();
    const markup = renderFirstPage(this, options, viewer.begin());
    // Those elements were parsed. Only new ones call for the module.
    this.features.needsParser = false;
    if (this.viewers.length === 1) {
      this.#modulesTold = this.features.modules.length;
      this.#typesTold = this.features.eventTypes.length;
    }
    return markup;
  }

  sendSnapshot(viewer: Viewer): void {
    this.#startOver();
    const [operations, controls] = makeSnapshot(this, { ...viewer.wanted, own: viewer.own });
    for (const control of controls) viewer.noteWrite(control);
    viewer.sendSnapshot(operations.frame);
  }

  stop(): void {
    setHooks(this.document, undefined);
    this.#changes = this.#operations = undefined;
  }
}
