/** `innerHTML` and `outerHTML`, to the letter as browsers give them. Pages are served by safe-writer.ts instead. */
import { type Attribute, HTML, type Name, XLINK, XML, XMLNS } from '../core/names.ts';
import { COMMENT, INSTRUCTION } from '../core/store.ts';
import { type InnerVisitor, walk, walkChildren } from '../core/walk.ts';
import type { DomElement } from '../nodes/element.ts';
import { XmlWriter } from '../xml/index.ts';
import { escaper, RAW_TEXT, VOID } from './syntax.ts';

const escapeText = escaper('&<>\u00a0');
const escapeValue = escaper('&<>"\u00a0');
const isIn = (names: ReadonlySet<string>, name: Name | undefined) =>
  name?.namespaceURI === HTML && names.has(name.localName);

function attributeName({ namespaceURI, localName, qualifiedName }: Name): string {
  if (namespaceURI === XLINK) return `xlink:${localName}`;
  if (namespaceURI === XML) return `xml:${localName}`;
  return namespaceURI === XMLNS && localName !== 'xmlns' ? `xmlns:${localName}` : qualifiedName;
}

class StandardWriter implements InnerVisitor {
  text = '';
  private readonly parents: Name[];

  constructor(...parents: Name[]) {
    this.parents = parents;
  }

  open(name: Name, attributes: readonly Attribute[]): boolean {
    this.text += `<${name.qualifiedName}`;
    for (const attribute of attributes)
      this.text += ` ${attributeName(attribute.name)}="${escapeValue(attribute.value)}"`;
    this.text += '>';
    if (isIn(VOID, name)) return false;
    this.parents.push(name);
    return true;
  }

  close(name: Name): void {
    this.parents.pop();
    this.text += `</${name.qualifiedName}>`;
  }

  leaf(type: number, data: string, name: string): void {
    if (type === COMMENT) this.text += `<!--${data}-->`;
    else if (type === INSTRUCTION) this.text += `<?${name} ${data}?>`;
    else this.text += isIn(RAW_TEXT, this.parents.at(-1)) ? data : escapeText(data);
  }
}

export const xmlWriter = () => new XmlWriter() as unknown as InnerVisitor & { text: string; exact: boolean };

export function outerMarkup(element: DomElement): string {
  const writer = element.ownerDocument.isHtml ? new StandardWriter() : xmlWriter();
  walk(element, writer);
  return writer.text;
}

export function innerMarkup(element: DomElement): string {
  const { isHtml } = element.ownerDocument;
  const writer = isHtml ? new StandardWriter(element.tag) : xmlWriter();
  if (!isHtml || !isIn(VOID, element.tag)) walkChildren(element, writer);
  return writer.text;
}
