import { attr, hasAttr, setAttr } from '../core/attributes.ts';
import { splitWords } from '../core/names.ts';
import { arraySource, IterableList } from '../query/collections.ts';
import type { DomElement } from './element.ts';

/** Splits the attribute once for a whole loop over its tokens. */
function tokenReader(element: DomElement, name: string): () => string[] {
  let text: string | undefined;
  let tokens: string[];
  return () => {
    const now = attr(element, name) ?? '';
    if (now !== text) tokens = [...new Set(splitWords(now))];
    text = now;
    return tokens;
  };
}

function checkToken(given: string): string {
  const token = `${given}`;
  if (token === '') throw new DOMException('A token cannot be empty.', 'SyntaxError');
  if (/[\t\n\f\r ]/.test(token)) {
    throw new DOMException(`The token "${token}" holds a space. Pass each one by itself.`, 'InvalidCharacterError');
  }
  return token;
}

/** `classList` and its kin. The attribute is the only state. */
export class DomTokenList extends IterableList<string> {
  private readonly element: DomElement;
  private readonly name: string;

  constructor(element: DomElement, name: string) {
    super(arraySource(tokenReader(element, name)));
    this.element = element;
    this.name = name;
  }

  get value(): string {
    return attr(this.element, this.name) ?? '';
  }

  set value(value: string) {
    setAttr(this.element, this.name, `${value}`);
  }

  contains(token: string): boolean {
    return splitWords(this.value).includes(`${token}`);
  }

  add(...tokens: string[]): void {
    this.write([...splitWords(this.value), ...tokens.map(checkToken)]);
  }

  remove(...tokens: string[]): void {
    const unwanted = tokens.map(checkToken);
    this.write(splitWords(this.value).filter((token) => !unwanted.includes(token)));
  }

  toggle(token: string, force?: boolean): boolean {
    const present = this.contains(checkToken(token));
    const wanted = force === undefined ? !present : Boolean(force);
    if (wanted && !present) this.add(token);
    if (present && !wanted) this.remove(token);
    return wanted;
  }

  replace(token: string, replacement: string): boolean {
    const [from, to] = [checkToken(replacement === '' ? '' : token), checkToken(replacement)];
    if (!this.contains(from)) return false;
    this.write(splitWords(this.value).map((each) => (each === from ? to : each)));
    return true;
  }

  override toString(): string {
    return this.value;
  }

  private write(tokens: string[]): void {
    if (tokens.length > 0 || hasAttr(this.element, this.name)) this.value = [...new Set(tokens)].join(' ');
  }
}
