import { hashNode, type Id } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import { BOOT_ATTRIBUTE, type Boot, type Settings } from '../../../protocol/start.ts';
import {
  type Attribute,
  DOCTYPE,
  HTML,
  idOf,
  type MarkupWriter,
  markupWriter,
  type Name,
  nameOf,
  SVG,
  TEXT,
  type TreeVisitor,
  walk,
} from '../../dom/index.ts';
import { controlValue } from '../controls/values.ts';
import { addProperties } from './content-encoder.ts';
import { Operations, packValues } from './operations.ts';
import { shownAttribute, shownText } from './shown-state.ts';
import { attributeSpec, isHtmlDocument } from './specs.ts';
import type { EncoderState } from './state.ts';
import { Survey } from './survey.ts';

const SCRIPT: Name = nameOf(HTML, 'script');
const INPUT: Name = nameOf(HTML, 'input');
const XMLNS: Attribute = { name: nameOf('http://www.w3.org/2000/xmlns/', 'xmlns'), value: HTML };
const PARSED_NAMESPACES = new Set([HTML, SVG, 'http://www.w3.org/1998/Math/MathML']);

/** What elements have in the markup alone: attributes, and for a form a hidden field at its end. */
export type Scriptless = Map<Node, { attributes: Record<string, string>; field?: [name: string, value: string] }>;

export interface PageOptions {
  /** The script's address, unless the page is to have none. */
  src?: string;
  scriptless?: Scriptless | undefined;
  settings: Settings;
  /** The response has a content security policy. */
  hasPolicy: boolean;
}

interface Parent {
  id: Id;
  node: Node | undefined;
  lastChild: Id;
}

/** Text nodes in a row, which a parser makes one node of. */
interface TextRun {
  id: Id;
  data: string;
  length: number;
}

/**
 * Writes the served page, and with it the frame that turns what a parser makes of that markup into the server's tree.
 */
class FirstPage implements TreeVisitor {
  readonly writer: MarkupWriter;
  readonly survey: Survey;
  readonly operations = new Operations();
  hash = hashNode(0, 0, '9', 0);
  exact = true;
  /** Nodes that are in the markup alone, and go once the page is adopted. */
  readonly scaffolding: Id[] = [];
  readonly #state: EncoderState;
  readonly #parents: Parent[];
  readonly #ownScript: Element | null;
  readonly #boot: Attribute;
  readonly #restyle: boolean;
  readonly #scriptless: Scriptless | undefined;
  /** Where the script is still to be added, and its address. */
  #script: { parent: Element; src: string } | undefined;
  #text: TextRun | undefined;

  constructor(state: EncoderState, { src, hasPolicy, scriptless }: PageOptions, marker: string) {
    const { document } = state;
    this.#state = state;
    this.writer = markupWriter(document);
    this.survey = new Survey(state);
    this.#parents = [{ id: idOf(document), node: document, lastChild: 0 }];
    this.#boot = { name: nameOf(null, BOOT_ATTRIBUTE), value: marker };
    this.#restyle = hasPolicy || !!document.head?.querySelector('meta[http-equiv=content-security-policy i]');
    this.#scriptless = scriptless;
    this.#ownScript = src ? document.querySelector('script[src*="_domcast/client.js"]') : null;
    if (src && !this.#ownScript) this.#script = { parent: document.head ?? document.documentElement, src };
  }

  open(name: Name, attributes: readonly Attribute[], node: Element | undefined): boolean {
    // As early as can be, before the page's own scripts and <base>, but after a charset that must come first.
    if (name.localName !== 'meta' && name.localName !== 'title') this.#addScriptIfDue();
    const id = this.survey.visit(node);
    this.#state.needs.seeElement(name, attributes);
    if (isHtmlDocument(this.#state.document) && (name.prefix || !PARSED_NAMESPACES.has(name.namespaceURI ?? ''))) {
      this.exact = false;
    }
    if (this.#restyle) this.#sendStyle(id, attributes);
    let written = attributes;
    if (node) written = node === this.#ownScript ? [...attributes, this.#boot] : this.#showState(node, attributes);
    this.#openElement(id, name, written, node);
    const text = node && shownText(node);
    if (text === undefined) return true;
    this.#showText(node!, text);
    this.close(name);
    return false;
  }

  close(name: Name): void {
    this.#addScriptIfDue();
    this.#addFieldIfDue();
    this.endText();
    this.#parents.pop();
    this.writer.close(name);
  }

  leaf(type: number, data: string, name: string, node: Node | undefined, trusted: boolean): void {
    const id = this.survey.visit(node);
    const parent = this.#parents.at(-1)!;
    if (type !== TEXT) {
      this.endText();
      this.#record(id, `${type}`, type === DOCTYPE ? 0 : data.length);
    } else if (data !== '' && !this.#text) {
      this.#text = { id, data, length: data.length };
    } else {
      if (this.#text) this.#text.length += data.length;
      this.#restore(id, data);
    }
    parent.lastChild = id;
    this.writer.leaf(type, data, name, node, trusted);
  }

  endText(): void {
    if (!this.#text) return;
    const { id, data, length } = this.#text;
    this.#text = undefined;
    this.#record(id, `${TEXT}`, length);
    if (length !== data.length) this.operations.add(Op.TEXT, [id], packValues([data]));
  }

  #record(id: Id, name: string, size: number): void {
    this.survey.record(id);
    this.hash = hashNode(this.hash, this.#parents.at(-1)!.id, name, size);
  }

  #restore(id: Id, data: string): void {
    const { id: parent, lastChild } = this.#parents.at(-1)!;
    this.operations.add(lastChild ? Op.AFTER : Op.INTO, this.operations.step(lastChild || parent));
    this.operations.add(Op.RESTORE, id, data);
  }

  #openElement(id: Id, name: Name, attributes: readonly Attribute[], node: Element | undefined): void {
    this.endText();
    this.#record(id, name.localName, name.namespaceURI?.length ?? 0);
    this.#parents.at(-1)!.lastChild = id;
    this.#parents.push({ id, node, lastChild: 0 });
    this.writer.open(name, attributes, node);
  }

  #addScaffolding(): Id {
    this.scaffolding.push(this.#state.table.next);
    return this.#state.table.next++;
  }

  #addScriptIfDue(): void {
    if (!this.#script || this.#script.parent !== this.#parents.at(-1)!.node) return;
    const src = { name: nameOf(null, 'src'), value: this.#script.src };
    this.#script = undefined;
    this.#addElement(SCRIPT, [src, this.#boot]);
  }

  #addFieldIfDue(): void {
    const form = this.#scriptless && this.#parents.at(-1)!.node;
    const field = form && this.#scriptless?.get(form)?.field;
    if (!field) return;
    const attributes = Object.entries({ type: 'hidden', name: field[0], value: field[1] });
    this.#addElement(
      INPUT,
      attributes.map(([name, value]) => ({ name: nameOf(null, name), value })),
    );
  }

  #addElement(name: Name, attributes: Attribute[]): void {
    const written = isHtmlDocument(this.#state.document) ? attributes : [XMLNS, ...attributes];
    this.#openElement(this.#addScaffolding(), name, written, undefined);
    this.close(name);
  }

  /** A content security policy may refuse the markup's style attributes, and Firefox then empties them. */
  #sendStyle(id: Id, attributes: readonly Attribute[]): void {
    const style = attributes.find(({ name }) => name.qualifiedName === 'style');
    if (style) this.operations.add(Op.ATTRIBUTE, this.operations.step(id), attributeSpec(style.name, style.value));
  }

  /** With scripts off, a control can only show its value, and a form only work, through its markup. */
  #showState(element: Element, attributes: readonly Attribute[]): readonly Attribute[] {
    const shown = shownAttribute(element);
    let written = shown ? this.#show(element, attributes, ...shown) : attributes;
    const more = this.#scriptless?.get(element)?.attributes;
    for (const name in more) written = this.#show(element, written, nameOf(null, name), more[name]!);
    return written;
  }

  /** Gives an attribute another value in the markup. The frame puts the real one back. */
  #show(element: Element, attributes: readonly Attribute[], name: Name, value: string | null): readonly Attribute[] {
    const real = element.getAttribute(name.localName);
    if (real === value) return attributes;
    this.operations.add(Op.ATTRIBUTE, this.operations.step(idOf(element)), attributeSpec(name, real));
    const others = attributes.filter((attribute) => attribute.name.qualifiedName !== name.localName);
    if (value === null) return others;
    if (real === null) return [...others, { name, value }];
    return attributes.map((attribute) => (others.includes(attribute) ? attribute : { name, value }));
  }

  #showText(textarea: Element, text: string): void {
    for (const child of textarea.childNodes) {
      const id = this.survey.visit(child);
      this.#restore(id, child.nodeValue ?? '');
      this.#parents.at(-1)!.lastChild = id;
    }
    if (text === '') return;
    this.#record(this.#addScaffolding(), `${TEXT}`, text.length);
    this.writer.leaf(TEXT, text, '', undefined, false);
  }
}

/** JSON that can stand between single quotes in HTML and in XML. */
const quote = (value: unknown): string =>
  `'${JSON.stringify(value).replace(/[&'<\ufffe\uffff]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`)}'`;

/** `commands` end the page's frame, which counts as the viewer's first. */
export function renderFirstPage(state: EncoderState, options: PageOptions, commands: unknown[]): string {
  const { settings } = options;
  // The token is random and new, so nothing else in the page looks like it.
  const [marker] = settings;
  const page = new FirstPage(state, options, marker);
  const { operations, survey, writer } = page;
  walk(state.document, page);
  page.endText();
  for (const id of page.scaffolding) operations.add(Op.REMOVE, operations.step(id), 1);
  // First, so that events are taken even while the rest waits for a module.
  const listeners = survey.listeners();
  for (const module of state.needs.modules) operations.run(module);
  for (const control of survey.controls) operations.add(Op.VALUE, idOf(control), controlValue(control)!);
  addProperties(state, operations, survey.withProperties);
  const hash = page.exact && writer.exact ? page.hash : null;
  const frame: Boot[4] = [0, ...listeners, ...operations.frame.slice(1), ...commands];
  const boot: Boot = [settings, survey.watched(), hash, survey.runs, frame];
  return writer.text.replace(`"${marker}"`, () => quote(boot));
}
