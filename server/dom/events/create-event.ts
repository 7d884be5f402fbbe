/** The older way to make an event: `createEvent`, and then one of the `init…Event` methods. */
import { lowerCase } from '../core/names.ts';
import { share } from '../core/store.ts';
import { type DomEvent, UNINITIALIZED } from './event.ts';
import { eventClasses } from './event-types.ts';

const ALIASES = {
  Events: 'Event',
  HTMLEvents: 'Event',
  SVGEvents: 'Event',
  UIEvents: 'UIEvent',
  MouseEvents: 'MouseEvent',
};

export function createEvent(kind: string): DomEvent {
  const names = [...Object.keys(eventClasses).map((name) => [name, name] as const), ...Object.entries(ALIASES)];
  const [, name] = names.find(([known]) => lowerCase(known) === lowerCase(`${kind}`)) ?? [];
  if (!name) throw new DOMException(`There is no event class named "${kind}".`, 'NotSupportedError');
  const event = new eventClasses[name]!('');
  event.values = UNINITIALIZED;
  return event;
}

/** What each class's method takes after the type, `bubbles` and `cancelable`. */
const PARAMETERS = {
  CompositionEvent: 'view data',
  CustomEvent: 'detail',
  KeyboardEvent: 'view key location ctrlKey altKey shiftKey metaKey',
  MouseEvent: 'view detail screenX screenY clientX clientY ctrlKey altKey shiftKey metaKey button relatedTarget',
  UIEvent: 'view detail',
};
for (const [name, fields] of Object.entries(PARAMETERS)) {
  share(eventClasses[name]!, {
    [`init${name}`](this: DomEvent, type: string, bubbles?: boolean, cancelable?: boolean, ...values: unknown[]) {
      if (this.route) return;
      this.initEvent(type, bubbles, cancelable);
      this.values = Object.fromEntries(fields.split(' ').map((field, index) => [field, values[index]]));
    },
  });
}
