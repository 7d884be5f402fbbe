// WebKit scrolls to a field that takes the focus before it is laid out, in spite of `preventScroll`.

import { get, listen } from '../../dom.ts';
import { hasScreen } from './elements.ts';

if (hasScreen) listen('focus', ({ target }) => target instanceof Element && get(target, 'clientTop'));
