// Stands in for React's listeners. Each element listens for what its own props handle, and hands that to React.

import { flushSync } from 'react-dom';
import { hooksOf, isElement, isHtml, listenersOf } from '../dom/index.ts';
import { isControlled, needsOf, TOLD_AS, typesFor } from './handlers.ts';
import {
  containerOf,
  dispatchInReact,
  forgetValue,
  isBubbledByReact,
  type Props,
  propsAroundPortal,
  propsOf,
  takeOverListening,
} from './internals.ts';

/** The event that React is being told of, and what its handlers have left running. */
let current: { event: Event; work: unknown[] } | undefined;

/** For each phase, the containers that have been told of an event. React runs all of a container's handlers at once. */
const toldCapturing = new WeakMap<Event, Set<Node>>();
const toldBubbling = new WeakMap<Event, Set<Node>>();

function amended(event: Event, changes: object): Event {
  return new Proxy(event, {
    has: (_, name) => name in changes || name in event,
    get(_, name) {
      const value = Reflect.get(name in changes ? changes : event, name);
      return typeof value === 'function' ? value.bind(event) : value;
    },
  });
}

/** The event as React expects it. */
function forReact(event: Event): Event {
  if (/^(mouse|pointer)enter$/.test(event.type)) return amended(event, { relatedTarget: null });
  if (event.type === 'keypress' && event instanceof KeyboardEvent) {
    return amended(event, { charCode: event.key === 'Enter' ? 13 : event.key.codePointAt(0) });
  }
  if (event.type !== 'submit') return event;
  // Every submit that a listener hears has been prevented, which React would take for a reason to skip the action.
  const changes = {
    defaultPrevented: false,
    preventDefault() {
      changes.defaultPrevented = true;
      event.preventDefault();
    },
  };
  return amended(event, changes);
}

/** A shared page has one React tree, so what a visitor enters in a controlled field is everyone's. */
function share(control: Element): void {
  const isField = isHtml(control, 'input') || isHtml(control, 'textarea');
  if (isField && isControlled(control, propsOf(control) ?? {})) control.value = `${control.value}`;
}

function tell(element: Element, event: Event, capture: boolean, work: unknown[]): void {
  const container = containerOf(element.parentNode);
  const told = capture ? toldCapturing : toldBubbling;
  const containers = told.get(event) ?? new Set();
  if (!container || containers.has(container)) return;
  told.set(event, containers.add(container));
  const { target } = event;
  const isOwnInput = event.type === 'input' && isElement(target) && hooksOf(target)?.personal;
  if (isOwnInput) forgetValue(target);

  const outer = current;
  current = { event, work };
  try {
    const shown = forReact(event);
    for (const type of TOLD_AS.get(event.type) ?? [event.type]) dispatchInReact(type, capture, container, shown);
  } finally {
    current = outer;
  }
  // On a shared page, a render's writes count as the visitor's own only during that visitor's event.
  if (event.isTrusted) flushSync(() => {});
  if (isOwnInput) share(target);
}

function hear(this: Element, event: Event): unknown {
  const work: unknown[] = [];
  tell(this, event, false, work);
  return work.length > 0 ? Promise.all(work) : undefined;
}

function hearCapturing(this: Element, event: Event): unknown {
  const work: unknown[] = [];
  tell(this, event, true, work);
  if (isBubbledByReact(event.type) && !event.cancelBubble) tell(this, event, false, work);
  return work.length > 0 ? Promise.all(work) : undefined;
}

/** A button's `formAction` runs at its form's submit. The button has no form yet when React gives it its props. */
function listenAtForm(button: Element): void {
  queueMicrotask(() => Reflect.get(button, 'form')?.addEventListener('submit', hearForButton));
}

/** It is not `hear` itself, which the form would lose at its next update. */
function hearForButton(this: Element, event: Event): unknown {
  return hear.call(this, event);
}

function listen(element: Element, props: Props): void {
  const needs = [props, ...propsAroundPortal(element)].flatMap((each) => needsOf(element, each));
  for (const { type, capture } of listenersOf(element)) {
    if (needs.some((need) => need[0] === type && need[1] === capture)) continue;
    element.removeEventListener(type, capture ? hearCapturing : hear, capture);
  }
  for (const [type, capture] of needs) element.addEventListener(type, capture ? hearCapturing : hear, capture);
  if (typeof props.formAction === 'function') listenAtForm(element);
}

/**
 * During an event, React sees only the handlers that asked for it. Their errors and their promises go where those of
 * any listener do: React would leave both to the process.
 */
function handlersInPlay(element: Element, props: Props): Props {
  if (!current) return props;
  const { event, work } = current;
  const isMeant = element === event.target || !/^(mouse|pointer)(enter|leave)$/.test(event.type);
  const inPlay = { ...props };
  for (const [name, handler] of Object.entries(props)) {
    const types = typesFor(element, props, name);
    if (types.length === 0 || typeof handler !== 'function') continue;
    const guarded = (...args: unknown[]): void => {
      try {
        const result = handler(...args);
        if (typeof result?.then === 'function') work.push(result);
      } catch (error) {
        work.push(Promise.reject(error));
      }
    };
    inPlay[name] = isMeant && types.includes(event.type) ? guarded : undefined;
  }
  return inPlay;
}

takeOverListening({ written: listen, read: handlersInPlay });
