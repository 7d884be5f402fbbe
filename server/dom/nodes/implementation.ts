import { checkName, HTML, SVG } from '../core/names.ts';
import type { DomDocument } from './document.ts';
import { DomDocumentType } from './document-type.ts';

export class DomImplementation {
  readonly #document: DomDocument;

  constructor(document: DomDocument) {
    this.#document = document;
  }

  createDocumentType(name: string, publicId: string, systemId: string): DomDocumentType {
    return new DomDocumentType(this.#document, checkName('doctype', `${name}`), `${publicId}`, `${systemId}`);
  }

  createDocument(namespace: string | null, name: string | null, doctype?: DomDocumentType | null): DomDocument {
    const type = namespace === HTML ? 'application/xhtml+xml' : namespace === SVG ? 'image/svg+xml' : 'application/xml';
    const document = this.#document.makeDocument(type);
    const root = name ? document.createElementNS(namespace, name) : null;
    if (doctype) document.appendChild(doctype);
    if (root) document.appendChild(root);
    return document;
  }

  createHTMLDocument(title?: string): DomDocument {
    const document = this.#document.makeDocument('text/html');
    const [html, head] = [document.createElement('html'), document.createElement('head')];
    document.appendChild(new DomDocumentType(document, 'html', '', ''));
    document.appendChild(html);
    html.append(head, document.createElement('body'));
    if (title !== undefined)
      head.appendChild(document.createElement('title')).appendChild(document.createTextNode(title));
    return document;
  }

  /** The standard has this answer true to everything. */
  hasFeature(): boolean {
    return true;
  }
}
