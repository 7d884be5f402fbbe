import { characterOf, Fault, NAME, NAME_PART } from './syntax.ts';

export interface Identifiers {
  readonly publicId: string | null;
  readonly systemId: string | null;
}

export interface EntityDeclaration extends Identifiers {
  readonly notationName: string | null;
  /** The replacement text. An external entity has none, since it is never fetched. */
  readonly text: string | undefined;
}

export interface AttributeList {
  readonly types: Map<string, string>;
  /** The default values as written, with their references. */
  readonly presets: Map<string, string>;
}

/** What a doctype declares. It never changes once read, so copies of the doctype share it. */
export interface Declarations extends Identifiers {
  readonly name: string;
  readonly internalSubset: string | null;
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  readonly notations: ReadonlyMap<string, Identifiers>;
  /** By element name. */
  readonly attributes: ReadonlyMap<string, AttributeList>;
  /** The limit that the document was read under, which holds for later expansions too. */
  readonly entityBytes: number;
}

/** Entities inside entities. Real documents need a few levels, and each one takes stack. */
export const MAX_NESTING = 40;

const S = '[ \\t\\n\\r]';
const QUOTED = `(?:"[^"]*"|'[^']*')`;
const IDS = `(?:SYSTEM|PUBLIC${S}+(?<publicId>${QUOTED}))${S}+(?<systemId>${QUOTED})`;
const sticky = (source: string) => new RegExp(source, 'sy');

const HEAD = sticky(`${S}+(?<name>${NAME})(?:${S}+${IDS})?${S}*`);
const SPACE = sticky(`${S}*`);
const CLOSE = sticky(`${S}*>`);
const IGNORED = sticky(`<!--.*?-->|<\\?.*?\\?>|<!ELEMENT${S}+${NAME}${S}[^<>]+>`);
const PARAMETER = sticky(`%(?<name>${NAME});`);
const ENTITY = sticky(
  `<!ENTITY${S}+(?<parameter>%${S}+)?(?<name>${NAME})${S}+` +
    `(?:(?<value>${QUOTED})|${IDS}(?:${S}+NDATA${S}+(?<notation>${NAME}))?)${S}*>`,
);
const NOTATION = sticky(`<!NOTATION${S}+(?<name>${NAME})${S}+(?:${IDS}|PUBLIC${S}+(?<publicOnly>${QUOTED}))${S}*>`);
const ATTLIST = sticky(`<!ATTLIST${S}+(?<name>${NAME})`);
const ATTRIBUTE = sticky(
  `${S}+(?<name>${NAME})${S}+(?<type>(?:NOTATION${S}+)?\\([${NAME_PART}:| \\t\\n\\r]+\\)|[A-Z]+)${S}+` +
    `(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(?<preset>${QUOTED}))`,
);
const IN_VALUE = new RegExp(`&(#[0-9]+|#x[0-9a-fA-F]+);|&(?!${NAME};)|%`, 'g');

type Groups = Record<string, string | undefined>;

class Scanner {
  readonly text: string;
  offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  take(pattern: RegExp): Groups | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (!match) return undefined;
    this.offset = pattern.lastIndex;
    return match.groups ?? {};
  }
}

/** Reads what stands between `<!DOCTYPE` and `>`, which saxes passes over. `start` is its offset in the source. */
export function readDoctype(text: string, start: number, entityBytes: number): Declarations {
  const scanner = new Scanner(text);
  const subset = new Subset(entityBytes);
  try {
    const head = scanner.take(HEAD);
    if (!head) throw new Fault('the doctype needs a name');
    let internalSubset: string | null = null;
    if (text[scanner.offset] === '[') {
      const from = ++scanner.offset;
      subset.read(scanner);
      internalSubset = text.slice(from, scanner.offset++);
      scanner.take(SPACE);
    }
    if (scanner.offset < text.length) throw new Fault('expected SYSTEM "…", PUBLIC "…" "…", [ or > in the doctype');
    const { entities, notations, attributes } = subset;
    return { name: head.name!, ...identifiers(head), internalSubset, entities, notations, attributes, entityBytes };
  } catch (error) {
    if (error instanceof Fault) error.offset = start + scanner.offset;
    throw error;
  }
}

class Subset {
  readonly entities = new Map<string, EntityDeclaration>();
  readonly notations = new Map<string, Identifiers>();
  readonly attributes = new Map<string, AttributeList>();
  readonly #parameters = new Map<string, EntityDeclaration>();
  #bytesLeft: number;

  constructor(entityBytes: number) {
    this.#bytesLeft = entityBytes;
  }

  /** Reads declarations up to a `]` or the end. */
  read(scanner: Scanner, nesting = 0): void {
    for (scanner.take(SPACE); (scanner.text[scanner.offset] ?? ']') !== ']'; scanner.take(SPACE)) {
      const known =
        scanner.take(IGNORED) ||
        this.#entity(scanner) ||
        this.#notation(scanner) ||
        this.#attributeList(scanner) ||
        this.#parameter(scanner, nesting);
      if (!known) throw new Fault('expected an ENTITY, NOTATION, ATTLIST or ELEMENT declaration');
    }
  }

  #entity(scanner: Scanner): boolean {
    const found = scanner.take(ENTITY);
    if (!found) return false;
    const text = unquote(found.value)?.replace(IN_VALUE, (match, reference?: string) => {
      if (reference) return characterOf(reference);
      throw new Fault(`the value of the entity "${found.name}" must write ${match} as &#${match.charCodeAt(0)};`);
    });
    const entity = { ...identifiers(found), notationName: found.notation ?? null, text };
    keepFirst(found.parameter ? this.#parameters : this.entities, found.name!, entity);
    return true;
  }

  #notation(scanner: Scanner): boolean {
    const found = scanner.take(NOTATION);
    if (found) keepFirst(this.notations, found.name!, identifiers(found));
    return found !== undefined;
  }

  #attributeList(scanner: Scanner): boolean {
    const element = scanner.take(ATTLIST)?.name;
    if (!element) return false;
    const list = keepFirst(this.attributes, element, { types: new Map(), presets: new Map() });
    for (let found = scanner.take(ATTRIBUTE); found; found = scanner.take(ATTRIBUTE)) {
      if (list.types.has(found.name!)) continue;
      list.types.set(found.name!, found.type!);
      if (found.preset) list.presets.set(found.name!, unquote(found.preset)!);
    }
    if (!scanner.take(CLOSE)) throw new Fault(`expected a name, a type and a default in the ATTLIST of "${element}"`);
    return true;
  }

  #parameter(scanner: Scanner, nesting: number): boolean {
    const name = scanner.take(PARAMETER)?.name;
    if (!name) return false;
    const text = this.#parameters.get(name)?.text;
    // It is external, or an external one may have declared it.
    if (text === undefined) return true;
    if (nesting >= MAX_NESTING) throw new Fault(`%${name}; refers to itself or nests over ${MAX_NESTING} deep`);
    this.#bytesLeft -= Buffer.byteLength(text);
    if (this.#bytesLeft < 0) throw new Fault('its entities expand too far', 'entityBytes');
    const inner = new Scanner(text);
    this.read(inner, nesting + 1);
    if (inner.offset < text.length) throw new Fault(`%${name}; holds a stray ]`);
    return true;
  }
}

function identifiers(found: Groups): Identifiers {
  return { publicId: unquote(found.publicId ?? found.publicOnly) ?? null, systemId: unquote(found.systemId) ?? null };
}

function unquote(literal: string | undefined): string | undefined {
  return literal?.slice(1, -1);
}

function keepFirst<T>(map: Map<string, T>, name: string, value: T): T {
  if (!map.has(name)) map.set(name, value);
  return map.get(name)!;
}
