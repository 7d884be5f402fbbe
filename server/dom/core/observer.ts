import type { DomNode } from '../nodes/node.ts';
import { extrasOf } from './extras.ts';
import { report } from './hooks.ts';
import { documentOf } from './store.ts';

export interface Registration {
  readonly observer: DomMutationObserver;
  readonly options: MutationObserverInit;
  /** For a removed node that stays observed until the next delivery: the registration that it was under. */
  readonly source?: Registration;
}

export class DomMutationRecord {
  type: MutationRecordType = 'childList';
  target!: DomNode;
  addedNodes: readonly DomNode[] = [];
  removedNodes: readonly DomNode[] = [];
  previousSibling: DomNode | null = null;
  nextSibling: DomNode | null = null;
  attributeName: string | null = null;
  attributeNamespace: string | null = null;
  oldValue: string | null = null;
}

type Change = Partial<DomMutationRecord> & Pick<DomMutationRecord, 'type' | 'target'>;
type Callback = (records: DomMutationRecord[], observer: DomMutationObserver) => unknown;

const due = new Set<DomMutationObserver>();
let created = 0;

export class DomMutationObserver {
  readonly #callback: Callback;
  readonly #order = created++;
  #records: DomMutationRecord[] = [];
  #targets: WeakRef<DomNode>[] = [];
  #removed: DomNode[] = [];

  constructor(callback: Callback) {
    if (typeof callback !== 'function') throw new TypeError('A MutationObserver needs a callback function.');
    this.#callback = callback;
  }

  observe(target: DomNode, init: MutationObserverInit = {}): void {
    const options = { ...init };
    options.attributes ??= init.attributeOldValue !== undefined || init.attributeFilter !== undefined;
    options.characterData ??= init.characterDataOldValue !== undefined;
    if (!options.childList && !options.attributes && !options.characterData) {
      throw new TypeError('Set at least one of childList, attributes and characterData.');
    }
    if (!options.attributes && (options.attributeOldValue || options.attributeFilter)) {
      throw new TypeError('attributeOldValue and attributeFilter need attributes to be true.');
    }
    if (!options.characterData && options.characterDataOldValue) {
      throw new TypeError('characterDataOldValue needs characterData to be true.');
    }
    const former = target.extras?.observers?.find((each) => each.observer === this && !each.source);
    if (!former) this.#targets.push(new WeakRef(target));
    else for (const node of [target, ...this.#removed]) unregister(node, (each) => (each.source ?? each) === former);
    register(target, { observer: this, options });
    documentOf(target).observed = true;
  }

  disconnect(): void {
    for (const node of [...this.#targets.map((target) => target.deref()), ...this.#removed]) {
      if (node) unregister(node, (each) => each.observer === this);
    }
    this.#targets = [];
    this.#removed = [];
    this.#records = [];
  }

  takeRecords(): DomMutationRecord[] {
    return this.#records.splice(0);
  }

  /** Gives a change to each observer that wants it. */
  static record(change: Change): void {
    const interested = new Map<DomMutationObserver, boolean>();
    for (let node: DomNode | null = change.target; node; node = node.parentNode) {
      for (const { observer, options } of node.extras?.observers ?? []) {
        if ((node !== change.target && !options.subtree) || !wants(options, change)) continue;
        const old = change.type === 'attributes' ? options.attributeOldValue : options.characterDataOldValue;
        interested.set(observer, Boolean(old || interested.get(observer)));
      }
    }
    for (const [observer, old] of interested) {
      observer.#records.push(Object.assign(new DomMutationRecord(), change, old ? {} : { oldValue: null }));
      observer.#schedule();
    }
  }

  /** Keeps a node that leaves an observed subtree observed until the next delivery. */
  static follow(node: DomNode): void {
    for (let ancestor = node.parentNode; ancestor; ancestor = ancestor.parentNode) {
      for (const registration of ancestor.extras?.observers ?? []) {
        if (!registration.options.subtree) continue;
        register(node, { ...registration, source: registration.source ?? registration });
        registration.observer.#removed.push(node);
        registration.observer.#schedule();
      }
    }
  }

  #schedule(): void {
    if (due.size === 0) {
      queueMicrotask(() => {
        const observers = [...due].sort((a, b) => a.#order - b.#order);
        due.clear();
        for (const observer of observers) observer.#deliver();
      });
    }
    due.add(this);
  }

  #deliver(): void {
    for (const node of this.#removed.splice(0)) unregister(node, (each) => each.observer === this && !!each.source);
    const records = this.takeRecords();
    if (!records[0]) return;
    const { hooks } = documentOf(records[0].target);
    try {
      const result = this.#callback.call(this, records, this);
      if (result instanceof Promise) result.catch((error) => report(hooks, error));
    } catch (error) {
      report(hooks, error);
    }
  }
}

export const { record, follow } = DomMutationObserver;

/** Whether some observer could see a change below this node. */
export function isWatched(start: DomNode): boolean {
  for (let node: DomNode | null = start; node; node = node.parentNode) {
    if (
      node.extras?.observers?.some(({ options }) => options.subtree && (options.attributes || options.characterData))
    ) {
      return true;
    }
  }
  return false;
}

function wants(options: MutationObserverInit, change: Change): boolean {
  if (!options[change.type]) return false;
  if (change.type !== 'attributes' || !options.attributeFilter) return true;
  return change.attributeNamespace === null && options.attributeFilter.includes(change.attributeName!);
}

function register(node: DomNode, registration: Registration): void {
  const extras = extrasOf(node);
  extras.observers = [...(extras.observers ?? []), registration];
}

function unregister(node: DomNode, test: (registration: Registration) => boolean): void {
  const extras = extrasOf(node);
  extras.observers = extras.observers?.filter((each) => !test(each)) ?? [];
}
