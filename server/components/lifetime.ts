// A component ends when it is disposed of, when its page ends, or when nothing can reach it any more. For the last to
// happen, neither its page nor its model may hold it.

/** A signal keeps its controller, so that whatever listens can still be told of the end. */
const controllers = new WeakMap<AbortSignal, AbortController>();
/** For each page's signal, the components' own. One listener serves them all, however many there are. */
const lifetimes = new WeakMap<AbortSignal, Set<AbortController>>();
const wholes = new WeakMap<AbortSignal, AbortSignal>();
const dropped = new FinalizationRegistry<WeakRef<AbortController>>((controller) => controller.deref()?.abort());

/** Has `own` aborted once the page has ended, or the component has been collected. */
export function endWith(own: AbortController, component: object, page: AbortSignal | undefined): void {
  controllers.set(own.signal, own);
  dropped.register(component, new WeakRef(own));
  if (page) endWithPage(own, page);
}

/** A lifetime that can end by itself, and ends at the latest with the whole. */
export function partOf(whole: AbortSignal): AbortController {
  const own = new AbortController();
  // A subscription holds only the part's signal, and must still be told of the end of the whole.
  wholes.set(own.signal, whole);
  endWithPage(own, whole);
  return own;
}

function endWithPage(own: AbortController, page: AbortSignal): void {
  const living = lifetimes.get(page) ?? watch(page);
  living.add(own);
  own.signal.addEventListener('abort', () => living.delete(own));
  if (page.aborted) own.abort(page.reason);
}

function watch(page: AbortSignal): Set<AbortController> {
  const living = new Set<AbortController>();
  lifetimes.set(page, living);
  page.addEventListener('abort', () => {
    for (const controller of living) controller.abort(page.reason);
  });
  return living;
}

export interface Follower<Change> {
  follow(change: Change): void;
  stop?(): void;
}

interface Model<Change> {
  subscribe?(listener: (change: Change) => void): () => void;
}

/** Subscribes until the signal is aborted. Neither the model nor the signal holds the follower. */
export function subscribeWeakly<Change>(model: Model<Change>, follower: Follower<Change>, signal: AbortSignal): void {
  if (signal.aborted) return;
  const weak = new WeakRef(follower);
  // By naming the signal, the listener keeps it for as long as there is a subscription to end.
  const unsubscribe = model.subscribe?.((change) => void (signal.aborted || weak.deref()?.follow(change)));
  signal.addEventListener('abort', () => {
    weak.deref()?.stop?.();
    unsubscribe?.();
  });
}
