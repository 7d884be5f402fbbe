import type { ControlValue } from '../../../protocol/controls.ts';
import { FAREWELL } from '../../../protocol/operations.ts';
import type { Stretch } from '../encode/deflate.ts';
import { pack } from '../encode/operations.ts';
import type { SnapshotOptions } from '../encode/snapshot.ts';
import type { MirrorHost } from '../host.ts';
import { FrameLog } from './frame-log.ts';

/** One open socket. */
export interface Link {
  write(bytes: Uint8Array): void;
  close(code: number): void;
  /** Bytes that have not left this process yet. */
  readonly buffered: number;
}

/** Whose browser it is. Events carry it as `event.visitor`. */
export interface ViewerOwner {
  receiveNote(name: string, data: unknown): void;
}

/** Operations for one viewer, to go in at index `at` of the frame that all viewers get. */
interface OwnOperations {
  at: number;
  operations: unknown[];
}

/** An event on which listeners are still at work. */
interface PendingEvent {
  target: Node | Window;
  /** Its form may not be submitted again meanwhile. */
  locksForm: boolean;
  done: Promise<unknown>;
}

/** One who waits for the browser to apply the changes so far. */
interface Waiter {
  /** The frame to wait for, or Infinity until that is known. */
  frame: number;
  resolve(): void;
  reject(error: Error): void;
}

const PING = Uint8Array.of(0x90);
/** A viewer that stays away loses its oldest commands past this many. */
const COMMAND_LIMIT = 1000;
const SMALL_FRAME = 8192;

/** Those that belong to later frames. An idle viewer holds no empty list. */
function after<T extends { frame: number }>(applied: number, items: T[]): T[] | undefined {
  const later = items.filter(({ frame }) => frame > applied);
  return later.length > 0 ? later : undefined;
}

/** One browser's place in a mirror's stream of frames. It outlives that browser's sockets. */
export class Viewer {
  readonly owner: ViewerOwner;
  /** Its browser's values and events no longer count. */
  isIgnored = false;
  readonly #host: MirrorHost;
  #link: Link | undefined;
  /** How many of the browser's numbered messages have been handled. */
  #handled = 0;
  #pending: PendingEvent[] | undefined;
  #ownValues: Map<Element, ControlValue> | undefined;
  /** For each control that the server has written, the frame that did it. */
  #written: WeakMap<Element, number> | undefined;
  #dueSnapshot: SnapshotOptions | undefined;
  /** Absent before the first page, and while the viewer is too far behind to be sent frames. */
  #log: FrameLog | undefined;
  #sent = 0;
  #acknowledged = 0;
  #lastSnapshot = 0;
  /** How many handled messages the frames so far have owned up to. */
  #reported = 0;
  #sinceLastPing = 0;
  #unansweredPings = 0;
  #ownOperations: OwnOperations[] | undefined;
  /** Commands are not in the tree, so they are kept for a snapshot to carry until their frame is acknowledged. */
  #commands: { frame: number; operations: unknown[] }[] | undefined;
  #waiters: Waiter[] | undefined;

  constructor(owner: ViewerOwner, host: MirrorHost) {
    this.owner = owner;
    this.#host = host;
  }

  get link(): Link | undefined {
    return this.#link;
  }

  /** Set when the next frame is to be a snapshot. */
  get dueSnapshot(): SnapshotOptions | undefined {
    return this.#dueSnapshot;
  }

  /** On a shared page, the values that this viewer has given to controls. */
  get ownValues(): ReadonlyMap<Element, ControlValue> | undefined {
    return this.#ownValues;
  }

  /** Whether its next frame differs from the one that all viewers get. */
  get hasNews(): boolean {
    return this.#handled !== this.#reported || this.#ownOperations !== undefined;
  }

  get isFollowing(): boolean {
    return this.#log !== undefined;
  }

  /** The first page counts as frame 1. Returns the commands that it is to carry. */
  begin(): unknown[] {
    this.#log = new FrameLog(1);
    this.#sent = 1;
    return this.#takeCommands(1);
  }

  addOwn(at: number, operations: unknown[]): void {
    if (!this.#log) return;
    this.#ownOperations ??= [];
    this.#ownOperations.push({ at, operations });
  }

  addCommand(at: number, operations: unknown[]): void {
    this.addOwn(at, operations);
    this.#commands ??= [];
    this.#commands.push({ frame: this.#log ? this.#sent + 1 : Infinity, operations });
    if (this.#commands.length > COMMAND_LIMIT) this.#commands.shift();
  }

  noteWrite(control: Element): void {
    this.#written ??= new WeakMap();
    this.#written.set(control, this.#sent + 1);
  }

  /** Whether a control has been written in a later frame than this one. */
  isWrittenAfter(control: Element, frame: number): boolean {
    return (this.#written?.get(control) ?? 0) > frame;
  }

  setOwnValue(control: Element, value: ControlValue): void {
    this.#ownValues ??= new Map();
    this.#ownValues.set(control, value);
  }

  dropOwnValue(control: Element): void {
    this.#ownValues?.delete(control);
  }

  countMessage(): void {
    this.#handled++;
  }

  /** Returns the function that says that the listeners have finished. */
  addPending(event: PendingEvent): () => void {
    this.#pending = [...(this.#pending ?? []), event];
    return () => void this.#pending!.splice(this.#pending!.indexOf(event), 1);
  }

  /** Resolves once the listeners that are at work on its events have finished. Undefined if none is. */
  get pendingWork(): Promise<unknown> | undefined {
    return this.#pending?.length ? Promise.all(this.#pending.map(({ done }) => done)) : undefined;
  }

  hasPending(test: (event: PendingEvent) => boolean): boolean {
    return this.#pending?.some(test) ?? false;
  }

  /** Sends the frame that all viewers get, with what is this viewer's own put in. */
  sendOwn(common: [number, ...unknown[]], deflated?: Stretch): void {
    let frame: unknown[] = common;
    if (this.#ownOperations || deflated) {
      const stretch: Stretch = deflated ?? ((from, to) => common.slice(from, to));
      let from = 1;
      const lists = (this.#ownOperations ?? []).flatMap(({ at, operations }) => {
        const before = stretch(from, at);
        from = at;
        return [before, operations];
      });
      frame = [0, ...lists, stretch(from)].flat();
      this.#ownOperations = undefined;
    }
    frame[0] = this.#handled - this.#reported;
    const bytes = pack(frame);
    frame[0] = 0;
    this.send(bytes, bytes.toString('latin1'));
    if (this.#log) this.#reported = this.#handled;
  }

  send(bytes: Uint8Array, kept: string): void {
    const log = this.#log!;
    const limit = this.#host.limits.replayBytes;
    this.#sinceLastPing += log.add(kept);
    if (log.backlog > limit) {
      this.#fallBehind();
      return;
    }
    this.#sent++;
    this.#write(bytes);
    if (this.#sinceLastPing > Math.min(limit / 8, 8192)) this.ping();
  }

  /** The next frame is a part of the same change as the last. */
  expectPart(): void {
    this.#log?.expectPart();
  }

  /** Commands that have not been sent wait for the snapshot. The ping's answer tells when the viewer can read again. */
  #fallBehind(): void {
    this.#log = this.#ownOperations = undefined;
    for (const command of this.#commands ?? []) if (command.frame > this.#sent) command.frame = Infinity;
    this.ping();
  }

  sendSnapshot(frame: [number, ...unknown[]]): void {
    this.#dueSnapshot = this.#ownOperations = undefined;
    this.#lastSnapshot = this.#sent + 1;
    this.#log = new FrameLog(this.#sent);
    this.#host.counters.repairs++;
    this.sendOwn([...frame, ...this.#takeCommands(this.#sent + 1)]);
    // The frames that they were waiting for may never be applied.
    for (const waiter of this.#waiters ?? []) waiter.frame = Infinity;
    this.askForWaiters();
    this.ping();
  }

  #takeCommands(frame: number): unknown[] {
    const unsent = this.#commands?.filter((command) => command.frame === Infinity) ?? [];
    for (const command of unsent) command.frame = frame;
    return unsent.flatMap(({ operations }) => operations);
  }

  ping(): void {
    this.#sinceLastPing = 0;
    if (!this.#link || this.#host.isInDoubt) return;
    this.#unansweredPings++;
    this.#link.write(PING);
  }

  /** Counts one ping as answered, if there is one to answer. */
  takePing(): boolean {
    return this.#unansweredPings > 0 && this.#unansweredPings-- > 0;
  }

  #write(bytes: Uint8Array): void {
    if (!this.#link || this.#host.isInDoubt) return;
    this.#host.counters.frames++;
    this.#host.counters.bytes += bytes.length;
    // A small frame that has to wait would keep all of the buffer that it was packed in alive.
    this.#link.write(this.#link.buffered > 0 && bytes.length < SMALL_FRAME ? new Uint8Array(bytes) : bytes);
  }

  disconnect(): void {
    this.#link = undefined;
  }

  /** Takes up a new socket where the browser says that it stands. If only a snapshot will serve, one is then due. */
  resume(link: Link, applied: number, handled: number, repair: SnapshotOptions | undefined): void {
    this.#link = link;
    this.#unansweredPings = 0;
    if (repair?.settings) this.#handled = handled;
    else this.#commands &&= after(applied, this.#commands);
    if (!repair && this.#log?.follows(applied)) {
      this.#log.dropThrough(applied);
      for (const frame of this.#log.replay()) this.#write(frame);
      return;
    }
    this.#log = undefined;
    this.#sent = this.#acknowledged = applied;
    this.#reported = Math.min(handled, this.#handled);
    for (const command of this.#commands ?? []) command.frame = Infinity;
    this.#dueSnapshot = repair ?? {};
  }

  /** Returns true if the viewer had fallen behind and can now take a snapshot. */
  acknowledge(applied: number): boolean {
    if (applied < this.#acknowledged || applied > this.#sent) return false;
    // Frames that are still in our own buffer cannot have been applied, whatever the browser says.
    if (this.#link!.buffered > this.#host.limits.replayBytes / 4) return false;
    this.#acknowledged = applied;
    this.#log?.dropThrough(applied);
    this.#commands &&= after(applied, this.#commands);
    return !this.#log && applied === this.#sent;
  }

  /** Stops the frames until the viewer has caught up and can take a snapshot, unless one is still on its way. */
  startRepair(applied = Infinity): void {
    if (applied >= this.#lastSnapshot && this.#log) this.#fallBehind();
  }

  whenApplied(): Promise<void> {
    this.#waiters ??= [];
    return new Promise((resolve, reject) => this.#waiters!.push({ frame: Infinity, resolve, reject }));
  }

  /** After a flush: whoever began to wait before it waits for the last frame sent. */
  askForWaiters(): void {
    if (!this.#log || this.#waiters?.at(-1)?.frame !== Infinity) return;
    for (const waiter of this.#waiters) if (waiter.frame === Infinity) waiter.frame = this.#sent;
    this.ping();
  }

  /** Only the answer to a ping says that a frame was applied to its end, and left the page in order. */
  releaseWaiters(applied: number): void {
    if (!this.#waiters || !this.#log) return;
    for (const waiter of this.#waiters) if (waiter.frame <= applied) waiter.resolve();
    this.#waiters = after(applied, this.#waiters);
  }

  /** Owns up to every message, even if the viewer has fallen behind, so that its browser can take the rest elsewhere. */
  sayFarewell(): void {
    this.#link?.write(pack([this.#handled - this.#reported, FAREWELL]));
  }

  end(reason: () => Error): void {
    for (const waiter of this.#waiters ?? []) waiter.reject(reason());
    this.#link = this.#log = this.#waiters = this.#commands = this.#ownOperations = undefined;
  }
}
