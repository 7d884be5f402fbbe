// Where an element is, and what CSS lengths come to there.

import type { Answers, Commands } from '../../protocol/modules.ts';
import { call, get, XHTML } from '../dom.ts';
import { answer, refuse } from './shared/answer.ts';
import { nodeOf } from './shared/core.ts';
import './styled.ts';

const FONT = ['font-family', 'font-size', 'font-stretch', 'font-style', 'font-weight', 'line-height'];

const isLength = (text: string): boolean => /\d|var\(/.test(text) && CSS.supports('margin-left', text);

/** The probe stands outside the element, since fields, images and SVG shapes show no children. */
function toPixels(element: Element, lengths: readonly string[]): number[] {
  const style = getComputedStyle(element);
  const padding = Number.parseFloat(style.paddingLeft) + Number.parseFloat(style.paddingRight);
  const width = (get(element, 'clientWidth') || call<DOMRect>(element, 'getBoundingClientRect').width) - padding;
  const [frame, probe] = [0, 1].map(() => document.createElementNS(XHTML, 'div'));
  frame!.style.cssText = `all:initial;position:fixed;visibility:hidden;width:${Math.max(0, width)}px`;
  for (const name of [...FONT, ...(lengths.join().match(/--[\w-]+/g) ?? [])]) {
    frame!.style.setProperty(name, style.getPropertyValue(name));
  }
  document.documentElement.appendChild(frame!).append(probe!);
  const pixels = lengths.map((length) => {
    // A margin, unlike a width, may be negative.
    probe!.style.cssText = 'all:unset;display:block;width:0';
    probe!.style.marginLeft = length;
    return Number.parseFloat(getComputedStyle(probe!).marginLeft);
  });
  frame!.remove();
  return pixels;
}

export default function measure(...[question, id, lengths]: Commands['measure']): void {
  const element = nodeOf(id);
  const invalid = lengths.find((length) => !isLength(length));
  if (!(element instanceof Element)) refuse(question, 'ELEMENT_GONE');
  else if (invalid !== undefined) refuse(question, 'LENGTH_INVALID', JSON.stringify(invalid));
  else {
    const { x, y, width, height } = call<DOMRect>(element, 'getBoundingClientRect');
    const scroll = (['scrollLeft', 'scrollTop', 'scrollWidth', 'scrollHeight'] as const).map((key) =>
      get(element, key),
    );
    const viewport = [innerWidth, innerHeight, scrollX, scrollY, devicePixelRatio];
    const pixels = lengths.length ? toPixels(element, lengths) : [];
    answer(question, [x, y, width, height, ...scroll, ...viewport, ...pixels] satisfies Answers['measure']);
  }
}
