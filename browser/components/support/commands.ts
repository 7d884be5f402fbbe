// The browser's half of protocol/cells/commands.ts.

import { COMMAND_EVENT, type Envelope, namesCount, PROGRESS, type Progress } from '../../../protocol/cells/commands.ts';
import { isPending, watch } from './mount.ts';

/** Tells this browser from those of other visitors to a shared page. */
export const sender = crypto.getRandomValues(new Uint32Array(1))[0]!;

/** How soon to greet the server again, if the page was not yet listening for it. */
const GREETING_MS = 30;
/**
 * The server drops a command from an inert component, a new session never gets those for the old one, and a source
 * may never give a row that a key is waiting for.
 */
const GIVE_UP_MS = 1500;

/** Counted for all components together, since a snapshot may give one's element to another. */
let count = 0;

export const isLive = (element: Element): boolean =>
  element.closest('[data-domcast]')?.getAttribute('data-domcast') === 'live';

export class Commands<Command> {
  readonly #element: Element;
  readonly #signal: AbortSignal;
  readonly #show: (isOwnDoing: boolean) => void;
  #sent: Required<Envelope<Command>>[] = [];
  /** What the user has done that must wait for an answer, and all that they did after it. */
  readonly #held: { event: Event; action: () => void; isReady: () => boolean }[] = [];
  /** Until the greeting has gone, the server acts on plain events. It may be a while finishing with them. */
  #phase: 'greeting' | 'waiting' | 'started' = 'greeting';
  readonly #takenPlain = new WeakSet<object>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `show` runs whenever there may be something else to show, and is told if that is because of this user. */
  constructor(element: Element, signal: AbortSignal, show: (isOwnDoing: boolean) => void) {
    this.#element = element;
    this.#signal = signal;
    this.#show = show;
    element.addEventListener('domcast:send', (event) => this.#onSend(Reflect.get(event, 'detail')), { signal });
    // The session may be a new one.
    document.addEventListener('domcast:status', () => this.#greet(), { signal });
    watch(element, signal, () => this.update());
    queueMicrotask(() => this.#greet());
  }

  get progress(): Progress {
    return JSON.parse(this.#element.getAttribute(PROGRESS) ?? '{}')[sender] ?? { done: 0, reordered: 0 };
  }

  /** The commands that the server's state does not have yet, each with whether the rows that it names count. */
  get unanswered(): [command: Command, namesCount: boolean][] {
    const { progress } = this;
    return this.#sent
      .filter((sent) => sent.count > progress.done)
      .map((sent) => [sent.command, namesCount(sent, progress)]);
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  /** Whether the server has left plain keys and clicks to this script. */
  get isStarted(): boolean {
    return this.#phase === 'started';
  }

  /** Returns the command's count. */
  send(command: Command): number {
    const envelope = { sender, count: ++count, seen: this.progress.done, command };
    this.#sent.push(envelope);
    this.#dispatch(envelope);
    this.#show(true);
    this.#expectAnswer();
    return count;
  }

  /** Acts on an event now if it can, and otherwise as soon as it can, in order. */
  inTurn(event: Event, action: () => void, isReady = () => true): void {
    this.#held.push({ event, action, isReady });
    if (this.#held.length === 1) this.#release();
    this.#expectAnswer();
  }

  update(): void {
    if (this.#signal.aborted) return;
    const { done } = this.progress;
    const isAnswer = this.#sent.some((sent) => sent.count <= done);
    this.#sent = this.#sent.filter((sent) => sent.count > done);
    if (this.#phase === 'waiting' && !isPending(this.#element)) this.#phase = 'started';
    this.#show(isAnswer);
    this.#release();
    this.#expectAnswer();
  }

  #release(): void {
    while (this.#phase === 'started' && this.#held[0]?.isReady()) {
      const { event, action } = this.#held.shift()!;
      if (!this.#takenPlain.has(event)) action();
    }
  }

  #expectAnswer(): void {
    const element = this.#element;
    const isFine =
      this.#sent.length + this.#held.length === 0 ||
      !isLive(element) ||
      element.hasAttribute('aria-busy') ||
      isPending(element);
    if (isFine) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      return;
    }
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (this.#sent.length === 0) this.#held.shift();
      this.#sent = [];
      this.update();
    }, GIVE_UP_MS);
  }

  #greet(): void {
    if (this.#signal.aborted || !isLive(this.#element)) return;
    this.#dispatch({ sender, count: 0, seen: 0 });
    setTimeout(() => this.#phase === 'greeting' && this.#greet(), GREETING_MS);
  }

  #onSend(event: Event): void {
    if (this.#phase !== 'greeting') return;
    this.#takenPlain.add(event);
    if (event.type === COMMAND_EVENT) this.#phase = isPending(this.#element) ? 'waiting' : 'started';
  }

  #dispatch(detail: Envelope<Command>): void {
    this.#element.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail, bubbles: true }));
  }
}
