/** The event classes, what each one's properties hold, and which class a browser uses for each type. */
import { isNode } from '../core/checks.ts';
import { share } from '../core/store.ts';
import { dataTransferOf } from './data-transfer.ts';
import { DomEvent, type EventValues } from './event.ts';

type Reader = (value: unknown, event: DomEvent) => unknown;
type EventClass = new (type: string, init?: EventValues | null) => DomEvent;

// The application's values are converted, as a browser would. A visitor's that have the wrong type read as defaults.
const number: Reader = (value, { isTrusted }) =>
  isTrusted ? (Number.isFinite(value) ? value : 0) : Number(value) || 0;
const flag: Reader = (value, { isTrusted }) => (isTrusted ? value === true || value === 1 : Boolean(value));
const textOrNull: Reader = (value, { isTrusted }) =>
  typeof value === 'string' ? value : isTrusted || value === undefined || value === null ? null : String(value);
const text: Reader = (value, event) => textOrNull(value, event) ?? '';
const size: Reader = (value, event) => number(value ?? 1, event);
const view: Reader = (value, event) => (event.isTrusted ? event.target?.hostDocument.defaultView : value) ?? null;
const node: Reader = (value) => (isNode(value) ? value : null);
const anything: Reader = (value) => value ?? null;
const transfer: Reader = (value, event) =>
  event.isTrusted ? dataTransferOf(event, event.values.domcastTexts) : (value ?? null);
const sameAs =
  (name: string): Reader =>
  (_, event) =>
    Reflect.get(event, name);

const orSameAs =
  (name: string): Reader =>
  (value, event) =>
    number(value ?? Reflect.get(event, name), event);

export const eventClasses: Record<string, EventClass> = { Event: DomEvent };
const classByType = new Map<string, EventClass>();

function define(name: string, base: string, properties: Record<string, Reader>, types = ''): void {
  const eventClass = class extends (eventClasses[base]!) {};
  for (const [names, read] of Object.entries(properties)) {
    for (const property of names.split(' ')) {
      Object.defineProperty(eventClass.prototype, property, {
        configurable: true,
        get(this: DomEvent) {
          return read(this.values[property], this);
        },
      });
    }
  }
  eventClasses[name] = eventClass;
  for (const type of types.split(' ')) classByType.set(type, eventClass);
}

function addConstants(name: string, prefix: string, suffixes: string[]): void {
  const constants = Object.fromEntries(suffixes.map((suffix, value) => [prefix + suffix, value]));
  share(Object.assign(eventClasses[name]!, constants), constants);
}

const MODIFIER_KEYS: Record<string, string> = { Alt: 'altKey', Control: 'ctrlKey', Meta: 'metaKey', Shift: 'shiftKey' };
const modifiers: Record<string, Reader> = {
  'altKey ctrlKey metaKey shiftKey': flag,
  getModifierState: (_, event) => (key: string) => flag(event.values[MODIFIER_KEYS[key] ?? `modifier${key}`], event),
};

define('CustomEvent', 'Event', { detail: anything });
define('UIEvent', 'Event', { 'detail which': number, view });
define('FocusEvent', 'UIEvent', { relatedTarget: node }, 'focus blur focusin focusout');
define(
  'MouseEvent',
  'UIEvent',
  {
    ...modifiers,
    'button buttons clientX clientY screenX screenY movementX movementY': number,
    'pageX offsetX': orSameAs('clientX'),
    'pageY offsetY': orSameAs('clientY'),
    which: (_, event) => Reflect.get(event, 'button') + 1,
    relatedTarget: node,
    x: sameAs('clientX'),
    y: sameAs('clientY'),
  },
  'dblclick mousedown mouseup mousemove mouseover mouseout mouseenter mouseleave',
);
define(
  'PointerEvent',
  'MouseEvent',
  {
    'pointerId pressure tangentialPressure tiltX tiltY twist': number,
    'width height': size,
    pointerType: text,
    isPrimary: flag,
  },
  'click auxclick contextmenu pointerdown pointerup pointermove pointerover pointerout pointerenter pointerleave ' +
    'pointercancel gotpointercapture lostpointercapture',
);
define('WheelEvent', 'MouseEvent', { 'deltaX deltaY deltaZ deltaMode': number }, 'wheel');
define(
  'DragEvent',
  'MouseEvent',
  { dataTransfer: transfer },
  'drag dragstart dragend dragenter dragleave dragover drop',
);
define('TouchEvent', 'UIEvent', modifiers, 'touchstart touchmove touchend touchcancel');
define(
  'KeyboardEvent',
  'UIEvent',
  {
    ...modifiers,
    'key code': text,
    'repeat isComposing': flag,
    'location keyCode charCode': number,
    which: orSameAs('keyCode'),
  },
  'keydown keyup keypress',
);
define(
  'InputEvent',
  'UIEvent',
  { inputType: text, data: textOrNull, isComposing: flag, dataTransfer: anything },
  'input beforeinput',
);
define('CompositionEvent', 'UIEvent', { data: text }, 'compositionstart compositionupdate compositionend');
define('ClipboardEvent', 'Event', { clipboardData: transfer }, 'copy cut paste');
define('CommandEvent', 'Event', { command: text, source: node }, 'command');
define('SubmitEvent', 'Event', { submitter: node }, 'submit');
define('ToggleEvent', 'Event', { 'newState oldState': text, source: node }, 'toggle beforetoggle');
define(
  'AnimationEvent',
  'Event',
  { 'animationName pseudoElement': text, elapsedTime: number },
  'animationstart animationend animationiteration animationcancel',
);
define(
  'TransitionEvent',
  'Event',
  { 'propertyName pseudoElement': text, elapsedTime: number },
  'transitionrun transitionstart transitionend transitioncancel',
);
addConstants('WheelEvent', 'DOM_DELTA_', ['PIXEL', 'LINE', 'PAGE']);
addConstants('KeyboardEvent', 'DOM_KEY_LOCATION_', ['STANDARD', 'LEFT', 'RIGHT', 'NUMPAD']);

// Only the application makes these. A browser sends none of their fields.
define('BeforeUnloadEvent', 'Event', {});
define('DeviceMotionEvent', 'Event', {
  'acceleration accelerationIncludingGravity rotationRate': anything,
  interval: number,
});
define('DeviceOrientationEvent', 'Event', { 'alpha beta gamma': anything, absolute: flag });
define('ErrorEvent', 'Event', { 'message filename': text, 'lineno colno': number, error: (value) => value });
define('HashChangeEvent', 'Event', { 'oldURL newURL': text });
define('MessageEvent', 'Event', { 'data source': anything, 'origin lastEventId': text, ports: (value) => value ?? [] });
define('PageTransitionEvent', 'Event', { persisted: flag });
define('PopStateEvent', 'Event', { state: anything });
define('ProgressEvent', 'Event', { lengthComputable: flag, 'loaded total': number });
define('StorageEvent', 'Event', { 'key oldValue newValue': textOrNull, url: text, storageArea: anything });
define('TextEvent', 'UIEvent', { data: text });

const PLAIN_TYPES =
  'change reset invalid select selectstart selectionchange scroll scrollend resize load error abort cancel close ' +
  'canplaythrough cuechange emptied loadstart progress stalled suspend play playing pause ended seeked seeking timeupdate volumechange ratechange durationchange canplay ' +
  'loadeddata loadedmetadata waiting visibilitychange fullscreenchange online offline hashchange popstate';
for (const type of PLAIN_TYPES.split(' ')) classByType.set(type, DomEvent);

/** The types that have an `on…` property. */
export const knownTypes = [...classByType.keys()].filter(Boolean);

export const isBuiltInEvent = (type: string): boolean => classByType.has(type);

export const classFor = (type: string): EventClass => classByType.get(type) ?? eventClasses.CustomEvent!;

/** The types that a browser never lets a listener cancel. */
export const UNCANCELABLE = new Set(
  (
    'input change focus blur focusin focusout scroll scrollend resize select toggle close load error mouseenter ' +
    'mouseleave pointerenter pointerleave pointercancel dragend dragleave animationend transitionend'
  ).split(' '),
);
