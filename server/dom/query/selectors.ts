/** Selectors, through css-select. It knows jQuery's extensions and no control state, so its input is vetted first. */
import { compile, type Options } from 'css-select';
import { AttributeAction, isTraversal, parse, type Selector, SelectorType } from 'css-what';
import { attr } from '../core/attributes.ts';
import { type Attribute, HTML, lowerCase, type Name, NO_ATTRIBUTES, nameOf } from '../core/names.ts';
import { documentOf, ELEMENT, elementFrom, isElement, nextOf, previousOf } from '../core/store.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { findBy, ID } from './attribute-index.ts';
import { respell } from './escapes.ts';
import { directionOf, never, nthTest, PSEUDO_CLASSES } from './pseudo-classes.ts';
import { type Filter, findAll, type Test } from './search.ts';
import { forgetAnswers, hasSibling, remembering } from './siblings.ts';

interface Compiled {
  readonly test: Test;
  /** What the last compound of each selector asks of a name and attributes. */
  readonly filter: Filter;
  /** An id that every match has, or with `above`, that one of its ancestors has. */
  readonly anchor: { id: string; above: boolean } | undefined;
}

function anchorOf([tokens, ...others]: Selector[][]): Compiled['anchor'] {
  let above = false;
  for (const token of others.length === 0 ? tokens!.toReversed() : []) {
    if (token.type === SelectorType.Child || token.type === SelectorType.Descendant) above = true;
    else if (isTraversal(token)) break;
    else if (token.type === SelectorType.Attribute && token.name === 'id' && token.action === AttributeAction.Equals) {
      if (token.value !== '' && token.ignoreCase !== true) return { id: token.value, above };
    }
  }
  return undefined;
}

type Adapter = NonNullable<Options<DomNode, DomElement>['adapter']>;

function adapterFor(fold: (name: string) => string): Adapter {
  const spelled = (name: Name) => (name.namespaceURI === HTML ? name.localName : fold(name.localName));
  const read = (element: DomElement, wanted: string) => {
    for (const { name, value } of element.attrs) {
      if (name.namespaceURI !== null) continue;
      if (name.localName === wanted || (name.localName.length === wanted.length && fold(name.localName) === wanted))
        return value;
    }
    return undefined;
  };
  return {
    isTag: isElement,
    getName: (element) => spelled(element.tag),
    getAttributeValue: read,
    hasAttrib: (element, name) => read(element, name) !== undefined,
    getParent: (element) => element.parentNode,
    getChildren: (node) => (node as Partial<DomParent>).childArray ?? [],
    getSiblings: (node) => node.parentNode?.childArray ?? [node],
    prevElementSibling: (node) => elementFrom(previousOf(node), previousOf),
    getText: (node) => node.textContent ?? '',
    removeSubsets: (nodes) => nodes,
  };
}

const HTML_ADAPTER = adapterFor(lowerCase);
const XML_ADAPTER = adapterFor(String);
const MOST_CACHED = 1000;
const caches = {
  xml: new Map<string, Compiled>(),
  quirks: new Map<string, Compiled>(),
  html: new Map<string, Compiled>(),
};

/** The element that `:scope` stands for. Compiled selectors are shared, and run to their end without a pause. */
let scope: DomNode | null = null;

function compiled(selectors: string, document: DomDocument): Compiled {
  const kind = !document.isHtml ? 'xml' : document.mode === 'quirks' ? 'quirks' : 'html';
  let result = caches[kind].get(selectors);
  if (result) return result;
  try {
    result = new Compiler(kind).compile(selectors);
  } catch (error) {
    throw new DOMException(`"${selectors}" is not a valid selector: ${(error as Error).message}`, 'SyntaxError');
  }
  if (caches[kind].size >= MOST_CACHED) caches[kind].clear();
  caches[kind].set(selectors, result);
  return result;
}

class Compiler {
  /** Our own tests, which css-select calls by number through one pseudo-class. */
  private readonly tests: Test[] = [];
  private readonly options: Options<DomNode, DomElement>;

  constructor(kind: keyof typeof caches) {
    this.options = {
      adapter: kind === 'xml' ? XML_ADAPTER : HTML_ADAPTER,
      xmlMode: kind === 'xml',
      quirksMode: kind === 'quirks',
      cacheResults: false,
      pseudos: { own: (element, index) => this.tests[Number(index)]!(element) },
    };
  }

  compile(selectors: string): Compiled {
    const bare = selectors.replace(/\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs, 'x');
    if (/[#.]-?\d|=\s*-?\d/.test(bare))
      throw new Error('a name cannot start with a digit unless it is quoted or escaped.');
    const list = this.vetList(parse(respell(selectors)), false);
    const compounds = list.map((tokens) =>
      tokens.slice(tokens.findLastIndex(isTraversal) + 1).filter(({ type }) => type !== SelectorType.Pseudo),
    );
    const quick = compile<DomNode, DomElement>(compounds, this.options);
    const probe = { nodeType: ELEMENT, tag: nameOf(null, ''), attrs: NO_ATTRIBUTES };
    const filter = (name: Name, attributes: readonly Attribute[]) => {
      probe.tag = name;
      probe.attrs = attributes;
      return quick(probe as DomElement);
    };
    return {
      test: compile<DomNode, DomElement>(list, this.options),
      filter,
      anchor: this.options.quirksMode ? undefined : anchorOf(list),
    };
  }

  private vetList(list: Selector[][], relative: boolean): Selector[][] {
    if (list.length === 0) throw new Error('it is empty.');
    return list.map((tokens) => {
      if (isTraversal(tokens.at(-1)!) || (!relative && isTraversal(tokens[0]!))) {
        throw new Error('a combinator needs a selector on each side.');
      }
      const vetted = tokens.map((token) => this.vet(token));
      return relative ? vetted : this.withOwnSiblings(vetted);
    });
  }

  private testOf(tokens: Selector[]): Test {
    return compile<DomNode, DomElement>([tokens], this.options);
  }

  /** For `~`, css-select lists all the siblings anew for each element. */
  private withOwnSiblings(tokens: Selector[]): Selector[] {
    const at = tokens.findLastIndex(({ type }) => type === SelectorType.Sibling);
    if (at < 0) return tokens;
    const earlier = this.testOf(this.withOwnSiblings(tokens.slice(0, at)));
    return [this.own((element) => hasSibling(element, previousOf, earlier)), ...tokens.slice(at + 1)];
  }

  /** It does the same for `:has(+ a)` and `:has(~ a)`, and asks an ancestor again for each of its descendants. */
  private hasTest(tokens: Selector[]): Test {
    const [first, ...rest] = tokens;
    const isSideways = first!.type === SelectorType.Adjacent || first!.type === SelectorType.Sibling;
    if (!isSideways || rest.some(isTraversal)) {
      return remembering(this.testOf([{ type: SelectorType.Pseudo, name: 'has', data: [tokens] }]));
    }
    const test = this.testOf(rest);
    if (first!.type === SelectorType.Sibling) return (element) => hasSibling(element, nextOf, test);
    return (element) => {
      const next = elementFrom(nextOf(element), nextOf);
      return next !== null && test(next);
    };
  }

  private vet(token: Selector): Selector {
    if (
      token.type === SelectorType.Parent ||
      (token.type === SelectorType.Attribute && token.action === AttributeAction.Not)
    ) {
      throw new Error('"<" and "!=" are not CSS.');
    }
    if (token.type === SelectorType.PseudoElement) return this.own(never);
    if (token.type === SelectorType.Tag && /^-?\d/.test(token.name))
      throw new Error('a name cannot start with a digit.');
    if (token.type === SelectorType.Attribute && token.namespace === '*') return this.own(this.inAnyNamespace(token));
    if ('namespace' in token && token.namespace === '*') return { ...token, namespace: null };
    if (token.type !== SelectorType.Pseudo) return token;
    const { name, data } = token;
    if (Array.isArray(data) && name === 'has') {
      const tests = this.vetList(data, true).map((tokens) => this.hasTest(tokens));
      return this.own((element) => tests.some((test) => test(element)));
    }
    if (Array.isArray(data) && name !== 'matches') return { ...token, data: this.vetList(data, false) };
    if (typeof data === 'string' && name === 'lang') return token;
    if (typeof data === 'string' && name === 'dir')
      return this.own((element) => directionOf(element) === data.trim().toLowerCase());
    if (typeof data === 'string') return this.own(nthTest(name, data, (selectors) => this.compile(selectors).test));
    if (name === 'scope') return this.own((element) => element === scope);
    if (Object.hasOwn(PSEUDO_CLASSES, name)) return this.own(PSEUDO_CLASSES[name]!);
    throw new Error(`there is no pseudo-class :${name}.`);
  }

  private inAnyNamespace(token: Selector & { type: SelectorType.Attribute }): Test {
    const plain = compile<DomNode, DomElement>([[{ ...token, namespace: null }]], this.options);
    return ({ tag, attrs }) =>
      attrs.some(({ name, value }) =>
        plain({
          nodeType: ELEMENT,
          tag,
          attrs: [{ name: nameOf(null, name.localName), value }],
        } as unknown as DomElement),
      );
  }

  private own(test: Test): Selector {
    return { type: SelectorType.Pseudo, name: 'own', data: `${this.tests.push(test) - 1}` };
  }
}

function within<T>(node: DomNode | null, work: () => T): T {
  scope = node;
  try {
    return work();
  } finally {
    scope = null;
    forgetAnswers();
  }
}

export function select(root: DomParent, selectors: string, most?: number): DomElement[] {
  const document = documentOf(root);
  const { filter, test, anchor } = compiled(selectors, document);
  return within(root === document ? document.documentElement : root, () => {
    if (anchor && !anchor.above) return findBy(root, ID, anchor.id, { filter, test, most });
    const holder = anchor ? holderOf(root, anchor.id) : root;
    return holder ? findAll(holder, filter, test, most) : [];
  });
}

/** The least part of `root` that holds all that is below an element with this id. */
function holderOf(root: DomParent, id: string): DomParent | undefined {
  for (let at: DomParent | null = root; at; at = at.parentNode) if (isElement(at) && attr(at, 'id') === id) return root;
  const found = findBy(root, ID, id, { most: 2 });
  return found.length > 1 ? root : found[0];
}

export function matches(element: DomElement, selectors: string): boolean {
  const { test } = compiled(selectors, element.ownerDocument);
  return within(element, () => test(element));
}

export function closest(start: DomElement, selectors: string): DomElement | null {
  const { test } = compiled(selectors, start.ownerDocument);
  return within(start, () => {
    let element: DomElement | null = start;
    while (element && !test(element)) element = element.parentElement;
    return element;
  });
}
