/** Selectors, through css-select. It knows jQuery's extensions and no control state, so its input is vetted first. */
import { compile, type Options } from 'css-select';
import { AttributeAction, isTraversal, parse, type Selector, SelectorType } from 'css-what';
import { type Attribute, HTML, lowerCase, type Name, NO_ATTRIBUTES, nameOf } from '../core/names.ts';
import { documentOf, ELEMENT, elementFrom, isElement, previousOf } from '../core/store.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { never, nthTest, PSEUDO_CLASSES } from './pseudo-classes.ts';
import { type Filter, findAll, type Test } from './search.ts';

interface Compiled {
  readonly test: Test;
  /** What the last compound of each selector asks of a name and attributes. */
  readonly filter: Filter;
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
    const list = this.vetList(parse(selectors), false);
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
    return { test: compile<DomNode, DomElement>(list, this.options), filter };
  }

  private vetList(list: Selector[][], relative: boolean): Selector[][] {
    if (list.length === 0) throw new Error('it is empty.');
    return list.map((tokens) => {
      if (isTraversal(tokens.at(-1)!) || (!relative && isTraversal(tokens[0]!))) {
        throw new Error('a combinator needs a selector on each side.');
      }
      return tokens.map((token) => this.vet(token));
    });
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
    if (Array.isArray(data) && name !== 'matches') return { ...token, data: this.vetList(data, name === 'has') };
    if (typeof data === 'string' && name === 'lang') return token;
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
  const result = work();
  scope = null;
  return result;
}

export function select(root: DomParent, selectors: string, most?: number): DomElement[] {
  const document = documentOf(root);
  if (root === document && most === 1 && document.mode !== 'quirks' && /^#[a-z][\w-]*$/i.test(selectors)) {
    const element = document.getElementById(selectors.slice(1));
    return element ? [element] : [];
  }
  const { filter, test } = compiled(selectors, document);
  return within(root === document ? document.documentElement : root, () => findAll(root, filter, test, most));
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
