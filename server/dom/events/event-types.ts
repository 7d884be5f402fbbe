/** The event classes, what each one's properties hold, and which class a browser uses for each type. */
import { isNode } from '../core/checks.ts';
import { dataTransferOf } from './data-transfer.ts';
import { DomEvent, type EventValues } from './event.ts';

type Reader = (value: unknown, event: DomEvent) => unknown;
type EventClass = new (type: string, init?: EventValues | null) => DomEvent;

const number: Reader = (value) => (Number.isFinite(value) ? value : 0);
const flag: Reader = (value) => value === true || value === 1;
const text: Reader = (value) => (typeof value === 'string' ? value : '');
const textOrNull: Reader = (value) => (typeof value === 'string' ? value : null);
const node: Reader = (value) => (isNode(value) ? value : null);
const anything: Reader = (value) => value ?? null;
const transfer: Reader = (value, event) =>
  event.isTrusted ? dataTransferOf(event, event.values.domcastTexts) : (value ?? null);
const sameAs =
  (name: string): Reader =>
  (_, event) =>
    Reflect.get(event, name);

export const eventClasses: Record<string, EventClass> = { Event: DomEvent };
const classByType = new Map<string, EventClass>();

function define(name: string, base: string, properties: Record<string, Reader>, types = ''): void {
  const eventClass = class extends (eventClasses[base]!) {};
  Object.defineProperty(eventClass, 'name', { value: name });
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

const MODIFIER_KEYS: Record<string, string> = { Alt: 'altKey', Control: 'ctrlKey', Meta: 'metaKey', Shift: 'shiftKey' };
const modifiers: Record<string, Reader> = {
  'altKey ctrlKey metaKey shiftKey': flag,
  getModifierState: (_, event) => (key: string) => Reflect.get(event, MODIFIER_KEYS[key] ?? '') === true,
};

define('CustomEvent', 'Event', { detail: anything });
define('UIEvent', 'Event', { detail: number });
define('FocusEvent', 'UIEvent', { relatedTarget: node }, 'focus blur focusin focusout');
define(
  'MouseEvent',
  'UIEvent',
  {
    ...modifiers,
    'button buttons clientX clientY pageX pageY screenX screenY offsetX offsetY movementX movementY': number,
    relatedTarget: node,
    x: sameAs('clientX'),
    y: sameAs('clientY'),
  },
  'dblclick mousedown mouseup mousemove mouseover mouseout mouseenter mouseleave',
);
define(
  'PointerEvent',
  'MouseEvent',
  { 'pointerId pressure': number, pointerType: text, isPrimary: flag },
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
  { ...modifiers, 'key code': text, 'repeat isComposing': flag },
  'keydown keyup keypress',
);
define('InputEvent', 'UIEvent', { inputType: text, data: textOrNull, isComposing: flag }, 'input beforeinput');
define('CompositionEvent', 'UIEvent', { data: text }, 'compositionstart compositionupdate compositionend');
define('ClipboardEvent', 'Event', { clipboardData: transfer }, 'copy cut paste');
define('CommandEvent', 'Event', { command: text }, 'command');
define('SubmitEvent', 'Event', { submitter: node }, 'submit');
define('ToggleEvent', 'Event', { 'newState oldState': text }, 'toggle beforetoggle');
define(
  'AnimationEvent',
  'Event',
  { animationName: text },
  'animationstart animationend animationiteration animationcancel',
);
define(
  'TransitionEvent',
  'Event',
  { propertyName: text },
  'transitionrun transitionstart transitionend transitioncancel',
);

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
