// All that is known here of React's insides. A root is made once, to learn the names and functions that it uses.

import '../globals/index.ts';
import { version } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { DomcastError } from '../errors.ts';

export type Props = Record<string, unknown>;

interface Fiber {
  type: unknown;
  return: Fiber | null;
  pendingProps: Props;
  stateNode: { containerInfo?: Node } | null;
}

type Dispatcher = (type: string, flags: number, container: Node, event: Event) => void;

const CAPTURE_FLAG = 4;

const dispatchers = new Map<string, Dispatcher>();
const probe = document.createElement('div');
const bubbling = new Set<string>();
let hasSeenDocument = false;

probe.addEventListener = (type: string, _listener: unknown, options?: boolean | AddEventListenerOptions) => {
  if (options === false || (typeof options === 'object' && !options.capture)) bubbling.add(type);
  // React gives options as an object only if it found a document when it was imported.
  hasSeenDocument ||= typeof options === 'object';
};

// A root's listeners are bound copies of three functions. Keeping the copies would cost each session 12 KB.
const { bind } = Function.prototype;
Function.prototype.bind = function (this: Dispatcher, self: unknown, ...args: unknown[]) {
  if (args[2] === probe) dispatchers.set(`${args[0]}`, this);
  return bind.call(this, self, ...args);
};
try {
  createRoot(probe);
} finally {
  Function.prototype.bind = bind;
}

const keyLike = (start: string): string | undefined => Object.keys(probe).find((key) => key.startsWith(start));
const listeningKey = keyLike('_reactListening');
const suffix = keyLike('__reactContainer$')?.split('$')[1];

if (!listeningKey || !suffix || !dispatchers.has('click')) {
  throw new DomcastError('REACT_UNSUPPORTED', `domcast/react does not work with react-dom ${version}. Use 19.3.`);
}
if (!hasSeenDocument) {
  throw new DomcastError(
    'GLOBALS_TOO_LATE',
    "react-dom was imported before there was a document, so onChange would not work. Make import 'domcast/globals' the first line of your program.",
  );
}

/** The types that React hears at a root, and among them those that it makes bubble though they do not in the DOM. */
export const isReactEvent = (type: string): boolean => dispatchers.has(type);
export const isBubbledByReact = (type: string): boolean =>
  isReactEvent(type) && !bubbling.has(type) && !type.startsWith('scroll');

export function dispatchInReact(type: string, capture: boolean, container: Node, event: Event): void {
  dispatchers.get(type)!(type, capture ? CAPTURE_FLAG : 0, container, event);
}

/** The nearest node from this one up that a root or a portal renders into. */
export function containerOf(start: Node | null): Node | null {
  let node = start;
  while (node && !('_reactRootContainer' in node)) node = node.parentNode;
  return node;
}

/** If the element is at the top of a portal, the props of the elements that are around that portal in React's tree. */
export function propsAroundPortal(element: Element): Props[] {
  const around: Props[] = [];
  let isInPortal = false;
  for (let fiber: Fiber | null = Reflect.get(element, `__reactFiber$${suffix}`)?.return; fiber; fiber = fiber.return) {
    isInPortal ||= fiber.stateNode?.containerInfo !== undefined;
    if (typeof fiber.type !== 'string') continue;
    if (!isInPortal) break;
    around.push(fiber.pendingProps);
  }
  return around;
}

/** React keeps the last value that it saw in a control, and calls no `onChange` for the same again. */
export function forgetValue(control: EventTarget): void {
  Reflect.get(control, '_valueTracker')?.setValue('\0');
}

interface PropsWatcher {
  /** React has made or updated an element. */
  written(element: Element, props: Props): void;
  /** React is reading an element's props, and gets what this returns. */
  read(element: Element, props: Props): Props;
}

const PROPS = Symbol('props');
type Rendered = Element & { [PROPS]?: Props };

export const propsOf = (element: Rendered): Props | undefined => element[PROPS];

/** From now on, React believes that its listeners are in place everywhere, and adds none. */
export function takeOverListening({ written, read }: PropsWatcher): void {
  Object.defineProperties(Node.prototype, {
    [listeningKey!]: {
      // It asks this of each container. The mark also keeps it from giving the container an empty `onclick`.
      get(this: Node) {
        return Reflect.set(this, '_reactRootContainer', true);
      },
    },
    [`__reactEvents$${suffix}`]: { value: { has: () => true } },
    [`__reactProps$${suffix}`]: {
      get(this: Rendered) {
        return this[PROPS] && read(this, this[PROPS]);
      },
      set(this: Rendered, props: Props) {
        this[PROPS] = props;
        written(this, props);
      },
    },
  });
}
