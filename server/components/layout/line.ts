// Containers that put their children in one line, across or down.

import { invalid } from '../checks.ts';
import type { ComponentOptions } from '../component.ts';
import { type Length, length, type Styles, setStyles } from '../style.ts';
import { alignmentOf, type BoxOptions, boxStyles, Container, type LayoutData } from './container.ts';

export interface LineOptions extends BoxOptions, ComponentOptions {
  /** Whether children that do not fit start another line. Default: false. */
  wrap?: boolean;
}

export interface LineData extends LayoutData {
  /** The child's share of the room that the others leave. */
  grow?: number;
}

/** The line's direction, by its name in CSS. */
type Axis = 'inline' | 'block';

function alongAndAcross(axis: Axis, options: LayoutData): (string | undefined)[] {
  const alignments = alignmentOf(options);
  return axis === 'inline' ? alignments : alignments.reverse();
}

function lineStyles(axis: Axis, options: LineOptions): Styles {
  const [along, across] = alongAndAcross(axis, options);
  return {
    ...boxStyles(options),
    'justify-content': along,
    'align-items': across,
    'flex-wrap': options.wrap ? 'wrap' : undefined,
  };
}

abstract class Line extends Container<LineOptions, LineData> {
  readonly #axis: Axis;

  protected constructor(parent: Element, options: LineOptions, className: string, axis: Axis) {
    super(parent, options, className, (latest) => lineStyles(axis, latest));
    this.#axis = axis;
  }

  /** Adds a gap of a fixed size. It is a child like any other, so the spacing comes on top of it. */
  addStrut(size: Length): HTMLElement {
    const flex = `0 0 ${length("A strut's size", size ?? '')}`;
    const strut = this.add(this.element.ownerDocument.createElement('div'));
    strut.className = 'domcast-strut';
    setStyles(strut, { flex });
    return strut;
  }

  protected place(_child: HTMLElement, data: LineData): Styles {
    const { grow } = data;
    if (grow !== undefined && !(Number.isFinite(grow) && grow >= 0))
      throw invalid(`grow must be a number from 0 up, but it is ${grow}.`);
    const [along, across] = alongAndAcross(this.#axis, data);
    const sized = (this.#axis === 'inline' ? data.width : data.height) !== undefined;
    return {
      flex: sized ? `${grow ?? 0} 0 auto` : grow ? `${grow} 1 0%` : undefined,
      'align-self': across,
      // Flexbox cannot align one child along the line, except by its margins.
      [`margin-${this.#axis}-start`]: along === 'end' || along === 'center' ? 'auto' : undefined,
      [`margin-${this.#axis}-end`]: along === 'start' || along === 'center' ? 'auto' : undefined,
    };
  }
}

/** Children side by side. */
export class Row extends Line {
  constructor(parent: Element, options: LineOptions = {}) {
    super(parent, options, 'domcast-row', 'inline');
  }
}

/** Children one under another. */
export class Column extends Line {
  constructor(parent: Element, options: LineOptions = {}) {
    super(parent, options, 'domcast-column', 'block');
  }
}

/** A column with a border, a background and insets. */
export class Panel extends Line {
  constructor(parent: Element, options: LineOptions = {}) {
    super(parent, options, 'domcast-panel', 'block');
  }
}
