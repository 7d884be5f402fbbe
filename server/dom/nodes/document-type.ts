import { DOCTYPE, mixIn, share } from '../core/store.ts';
import { entitiesOf, internalSubsetOf, notationsOf } from '../xml/index.ts';
import { ChildMethods } from './child-methods.ts';
import type { DomDocument } from './document.ts';
import { DomNode } from './node.ts';

export class DomDocumentType extends DomNode {
  readonly name: string;
  readonly publicId: string;
  readonly systemId: string;
  /** What an XML doctype declares. It never changes, so copies share it. */
  declarations: unknown;

  constructor(document: DomDocument, name: string, publicId: string, systemId: string) {
    super(document);
    this.name = name;
    this.publicId = publicId;
    this.systemId = systemId;
  }

  get nodeName(): string {
    return this.name;
  }

  get internalSubset(): string | null {
    return internalSubsetOf(this as unknown as DocumentType);
  }

  get entities(): ReturnType<typeof entitiesOf> {
    return entitiesOf(this as unknown as DocumentType);
  }

  get notations(): ReturnType<typeof notationsOf> {
    return notationsOf(this as unknown as DocumentType);
  }

  copy(document: DomDocument): DomDocumentType {
    const copy = new DomDocumentType(document, this.name, this.publicId, this.systemId);
    copy.declarations = this.declarations;
    return copy;
  }
}
share(DomDocumentType, { nodeType: DOCTYPE });
mixIn(ChildMethods, DomDocumentType);
