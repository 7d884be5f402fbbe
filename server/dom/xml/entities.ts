import { parseFragment } from 'parse5';
import { defaultLimits } from '../../limits.ts';
import { type Declarations, MAX_NESTING } from './doctype.ts';
import { characterOf, Fault, LITERAL, NAME } from './syntax.ts';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const REFERENCE = new RegExp(`${LITERAL}|&(${NAME});`, 'gs');
const IN_TEXT = new RegExp(`&(#[0-9]+|#x[0-9a-fA-F]+|${NAME});|[&<\\t\\n\\r]`, 'g');

interface Measure {
  readonly bytes: number;
  readonly nesting: number;
  /** It holds tags, comments or the like, and so expands to nodes. */
  readonly markup: boolean;
}

const CHARACTER: Measure = { bytes: 0, nesting: 0, markup: false };

/** Expands the entities of one parse. Each is measured first, so a bomb is refused before any of it is built. */
export class Entities {
  readonly #declarations: Declarations | undefined;
  readonly #measures = new Map<string, Measure>();
  readonly #inContent = new Map<string, string>();
  readonly #inAttribute = new Map<string, string>();
  #bytesLeft: number;

  constructor(declarations?: Declarations) {
    this.#declarations = declarations;
    this.#bytesLeft = declarations?.entityBytes ?? defaultLimits.entityBytes;
  }

  /** Counts one reference, with all the references inside it, against the limit. */
  charge(name: string): void {
    this.#spend(this.#measure(name, 0).bytes);
  }

  /** The replacement text of an entity that expands to nodes. */
  markup(name: string): string | undefined {
    return this.#measure(name, 0).markup ? this.#replacement(name) : undefined;
  }

  /** The characters that an entity with no markup stands for. */
  text(name: string, inAttribute: boolean): string {
    const known = inAttribute ? this.#inAttribute : this.#inContent;
    let text = PREDEFINED.get(name) ?? known.get(name);
    if (text === undefined) {
      const replacement = this.#replacement(name);
      text = replacement === undefined ? this.#notInternal(name, inAttribute) : this.#expand(replacement, inAttribute);
      known.set(name, text);
    }
    return text;
  }

  /** An attribute's default value. It multiplies as an entity does, so it counts against the same limit. */
  preset(name: string, value: string): string {
    this.#spend(name.length + this.#measureText(value, 0).bytes);
    return this.#expand(value, true);
  }

  #spend(bytes: number): void {
    this.#bytesLeft -= bytes;
    if (this.#bytesLeft < 0) throw new Fault('its entities expand too far', 'entityBytes');
  }

  #replacement(name: string): string | undefined {
    return PREDEFINED.has(name) ? undefined : this.#declarations?.entities.get(name)?.text;
  }

  #measure(name: string, level: number): Measure {
    const text = this.#replacement(name);
    if (text === undefined) return CHARACTER;
    let measure = this.#measures.get(name);
    if (level + (measure?.nesting ?? 1) > MAX_NESTING) {
      throw new Fault(`&${name}; refers to itself or nests over ${MAX_NESTING} deep`);
    }
    measure ??= this.#measureText(text, level + 1);
    this.#measures.set(name, measure);
    return measure;
  }

  #measureText(text: string, level: number): Measure {
    const total = { bytes: Buffer.byteLength(text), nesting: 1, markup: text.includes('<') };
    for (const [reference, name] of text.matchAll(REFERENCE)) {
      if (name === undefined) continue;
      const inner = this.#measure(name, level);
      // Even an empty entity costs a byte, or a bomb of them would cost time for free.
      total.bytes += Math.max(inner.bytes, 1) - Buffer.byteLength(reference);
      total.nesting = Math.max(total.nesting, inner.nesting + 1);
      total.markup ||= inner.markup;
    }
    return total;
  }

  #expand(text: string, inAttribute: boolean): string {
    return text.replace(IN_TEXT, (match, name?: string) => {
      if (name) return name[0] === '#' ? characterOf(name) : this.text(name, inAttribute);
      if (match === '&') throw new Fault('an entity holds an & that starts no reference');
      if (match === '<') throw new Fault('an attribute cannot hold <, not even through an entity');
      return inAttribute ? ' ' : match;
    });
  }

  #notInternal(name: string, inAttribute: boolean): string {
    const doctype = this.#declarations;
    const external = doctype?.entities.get(name);
    if (external?.notationName) throw new Fault(`&${name}; is an unparsed entity, which cannot be referred to`);
    if (external && inAttribute) throw new Fault(`&${name}; is an external entity, which an attribute cannot hold`);
    if (external) return '';
    // The DTDs of XHTML, MathML and DocBook declare HTML's names, and nothing need be fetched to know them.
    const character = (doctype?.name === 'html' || doctype?.systemId) && htmlCharacter(name);
    if (character) return character;
    const hint = doctype?.systemId ? ', and an external DTD is never fetched' : '';
    throw new Fault(`the entity &${name}; is not declared in the file${hint}`);
  }
}

function htmlCharacter(name: string): string | undefined {
  if (!/^[a-z0-9]+$/i.test(name)) return undefined;
  // In an attribute, HTML does not take the start of an unknown name for a known one, such as &not in &notable;.
  const [element] = parseFragment(`<a b="&${name};">`).childNodes;
  const value = element && 'attrs' in element ? element.attrs[0]?.value : undefined;
  return value === `&${name};` ? undefined : value;
}
