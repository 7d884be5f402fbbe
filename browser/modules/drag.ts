// Drag and drop between the server's elements, by pointer, touch or keyboard.

import { startKeyboard } from './drag/keyboard.ts';
import { startPointer } from './drag/pointer.ts';
import { addStyles } from './shared/styles.ts';

/** With no specificity, so that any rule of the page's wins. */
const STYLES = `
:where([data-domcast-drag], [data-domcast-sort] > *):where(:not(:has([data-domcast-handle]))),
:where([data-domcast-handle]) { cursor: grab; -webkit-user-select: none; user-select: none }
:where([data-domcast-handle]) { touch-action: none }
:where([data-domcast-dragging]) { opacity: .5 }
:where([data-domcast-over]) { outline: 2px dashed LinkText; outline-offset: 2px }
:where([data-domcast-insert=top]) { box-shadow: 0 -3px LinkText }
:where([data-domcast-insert=bottom]) { box-shadow: 0 3px LinkText }
:where([data-domcast-insert=left]) { box-shadow: -3px 0 LinkText }
:where([data-domcast-insert=right]) { box-shadow: 3px 0 LinkText }
:where([data-domcast-ghost]) { position: fixed; top: 0; left: 0; z-index: 2147483647; padding: .3em .7em;
  border: 1px solid GrayText; border-radius: .4em; background: Canvas; color: CanvasText; pointer-events: none }
:where([data-domcast-announcer]) { position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden;
  clip-path: inset(50%); white-space: nowrap }`;

addStyles(STYLES);
startPointer();
startKeyboard();
