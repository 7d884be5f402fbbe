/** Just enough of CSS's syntax to tell where one declaration ends and the next begins. */
import { lowerCase } from '../core/names.ts';

export interface Declaration {
  readonly value: string;
  readonly important: boolean;
}

const STRING = String.raw`"(?:[^"\\\n\r\f]|\\[^\r])*"|'(?:[^'\\\n\r\f]|\\[^\r])*'`;
const URL_START = String.raw`(?<![\w\-#@\0\u0080-\uffff])url\(`;
const PLAIN_URL = String.raw`${URL_START}[ \t\n]*[^\0- "'()\\\x7f]*[ \t\n]*\)`;
/** First what is opaque and whole; then the start of a URL that is neither plain nor quoted; then the punctuation. */
const TOKEN = new RegExp(
  String.raw`${STRING}|/\*[^]*?(?:\*/|$)|${PLAIN_URL}|${URL_START}(?![ \t\n]*["'])|[()[\]{};!"'\\]`,
  'gi',
);
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Whether a value ends where it seems to, so that nothing in it or after it reads as another declaration. */
export function isSelfContained(value: string): boolean {
  const open: string[] = [];
  for (const [token] of value.matchAll(TOKEN)) {
    if (token.length > 1) {
      if (token.endsWith('(') || (token.startsWith('/*') && !token.slice(2).endsWith('*/'))) return false;
    } else if (CLOSERS[token]) open.push(CLOSERS[token]);
    else if (token === ';' || token === '!' ? open.length === 0 : open.pop() !== token) return false;
  }
  return open.length === 0;
}

/** The name as it is stored, or undefined if it is none. */
export function propertyName(name: string): string | undefined {
  if (/^--[\w\-\u0080-\uffff]+$/.test(name)) return name;
  return /^-?[a-z][a-z\d-]*$/i.test(name) ? lowerCase(name) : undefined;
}

export function parseDeclarations(text: string): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const piece of split(text)) {
    const colon = piece.indexOf(':');
    const name = propertyName(piece.slice(0, Math.max(colon, 0)).trim());
    const whole = piece.slice(colon + 1).trim();
    const value = whole.replace(/!\s*important$/i, '').trim();
    const important = value !== whole;
    if (!name || !value || !isSelfContained(value) || (declarations.get(name)?.important && !important)) continue;
    declarations.delete(name);
    declarations.set(name, { value, important });
  }
  return declarations;
}

/** Cuts at each semicolon outside brackets, and leaves out the comments. */
function split(text: string): string[] {
  const pieces = [''];
  let [depth, position] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (CLOSERS[token] || token.endsWith('(')) depth++;
    else if (')]}'.includes(token)) depth = Math.max(depth - 1, 0);
    else if (token.startsWith('/*') || (token === ';' && depth === 0)) {
      pieces[pieces.length - 1] += `${text.slice(position, index)} `;
      position = index + token.length;
      if (token === ';') pieces.push('');
    }
  }
  pieces[pieces.length - 1] += text.slice(position);
  return pieces;
}

export const writeDeclarations = (declarations: Map<string, Declaration>): string =>
  Array.from(
    declarations,
    ([name, { value, important }]) => `${name}: ${value}${important ? ' !important' : ''};`,
  ).join(' ');
