// Classes and style declarations are changed one by one, so that what others did to the rest stays.

import { type AnyNode, call, get, inert, XHTML } from '../../dom.ts';

const classesIn = (text: string | null): string[] => text?.match(/[^\t\n\f\r ]+/g) ?? [];

/** The server's classes less those that others took away, then those that others added. */
function mergeClasses(before: string | null, after: string | null, shown: string | null): string | null {
  const [old, wanted, present] = [classesIn(before), classesIn(after), classesIn(shown)];
  const kept = wanted.filter((name) => present.includes(name) || !old.includes(name));
  const merged = new Set([...kept, ...present.filter((name) => !old.includes(name))]);
  return merged.size ? [...merged].join(' ') : after && '';
}

function parseStyle(text: string | null): CSSStyleDeclaration {
  const { style } = inert.createElementNS(XHTML, 'p');
  style.cssText = text ?? '';
  return style;
}

/** A style lists only longhands, and those of a shorthand that uses a variable have no values of their own. */
const withVariables = (text: string | null): string[] => text?.match(/[\w-]+(?=\s*:[^;]*var\()/g) ?? [];

/** Changes just the declarations that the server has changed. */
function mergeStyle(before: string | null, after: string | null, shown: CSSStyleDeclaration): void {
  const [old, wanted] = [parseStyle(before), parseStyle(after)];
  for (const name of [...withVariables(before), ...old, ...wanted, ...withVariables(after)]) {
    const [value, priority] = [wanted.getPropertyValue(name), wanted.getPropertyPriority(name)];
    if (value !== old.getPropertyValue(name) || priority !== old.getPropertyPriority(name)) {
      shown.setProperty(name, value, priority);
    }
  }
}

export function mergeAttribute(element: AnyNode, name: string, before: string | null, after: string | null): boolean {
  const style = name === 'style' && get(element, 'style');
  if (style) {
    mergeStyle(before, after, style);
  } else if (name === 'class') {
    const classes = mergeClasses(before, after, call(element, 'getAttribute', name));
    if (classes === null) call(element, 'removeAttribute', name);
    else call(element, 'setAttribute', name, classes);
  }
  return !!style || name === 'class';
}
