// Which fields of an event the browser sends, by its type.

import { TRANSFER_FIELD } from '../../protocol/messages.ts';

const MODIFIERS = ['altKey', 'ctrlKey', 'metaKey', 'shiftKey'];
const PLACES = ['client', 'page', 'screen', 'offset'].flatMap((name) => [`${name}X`, `${name}Y`]);
const MOUSE = [...MODIFIERS, ...PLACES, 'button', 'buttons', 'detail'];
const MOTION = [...MOUSE, 'movementX', 'movementY', 'relatedTarget'];

const FAMILIES: [types: RegExp, fields: readonly string[]][] = [
  [/^(click|auxclick|contextmenu)$/, [...MOUSE, 'pointerId', 'pointerType']],
  [/^(pointer\w+|(got|lost)pointercapture)$/, [...MOTION, 'pointerId', 'pointerType', 'pressure']],
  [/^(mouse\w+|dblclick|drag(|start|end|enter|leave|over))$/, MOTION],
  [/^drop$/, [...MOTION, TRANSFER_FIELD]],
  [/^paste$/, [TRANSFER_FIELD]],
  [/^wheel$/, [...MOUSE, 'deltaX', 'deltaY', 'deltaZ', 'deltaMode']],
  [/^key(down|up|press)$/, [...MODIFIERS, 'key', 'code', 'repeat', 'isComposing']],
  [/^touch(start|move|end|cancel)$/, MODIFIERS],
  [/^(focus(|in|out)|blur)$/, ['relatedTarget']],
  [/^(before)?input$/, ['inputType', 'data', 'isComposing']],
  [/^composition(start|update|end)$/, ['data']],
  [/^command$/, ['command']],
  [/^submit$/, ['submitter']],
  [/^(before)?toggle$/, ['newState', 'oldState']],
  [/^animation(start|iteration|end|cancel)$/, ['animationName']],
  [/^transition(run|start|end|cancel)$/, ['propertyName']],
];
const CUSTOM = ['detail'];

/** Only types that an application listens for get here, and not without end. */
const cache = new Map<string, readonly string[]>();

export function eventFields(type: string): readonly string[] {
  let fields = cache.get(type);
  if (!fields) {
    fields = FAMILIES.find(([types]) => types.test(type))?.[1] ?? CUSTOM;
    if (cache.size < 1000) cache.set(type, fields);
  }
  return fields;
}
