import { record } from '../core/observer.ts';
import { CDATA, COMMENT, INSTRUCTION, mixIn, nextOf, previousOf, share, TEXT } from '../core/store.ts';
import { insert } from '../core/tree.ts';
import { ChildMethods } from './child-methods.ts';
import type { DomDocument } from './document.ts';
import { DomNode } from './node.ts';

export abstract class DomCharacterData extends DomNode {
  declare ownerDocument: DomDocument;
  declare characters: string;
  /** The text of a raw text element, as the parser gave it. Any write ends that. */
  declare trusted: boolean;

  constructor(document: DomDocument, data: string) {
    super(document);
    this.characters = data;
  }

  get data(): string {
    return this.characters;
  }

  set data(value: string | null) {
    const oldValue = this.characters;
    this.characters = value === null ? '' : `${value}`;
    if (this.ownerDocument.observed) record({ type: 'characterData', target: this, oldValue });
    if (this.characters === oldValue) return;
    if (this.trusted) this.trusted = false;
    if (this.wireId !== 0) this.ownerDocument.hooks?.text(this);
  }

  override get nodeValue(): string {
    return this.characters;
  }

  override set nodeValue(value: string | null) {
    this.data = value ?? '';
  }

  get length(): number {
    return this.characters.length;
  }

  copy(document: DomDocument): DomNode {
    return document.makeLeaf(this.nodeType, this.characters, this.nodeName, this.trusted);
  }

  substringData(offset: number, count: number): string {
    const start = checkOffset(this, offset);
    return this.characters.slice(start, start + (count >>> 0));
  }

  replaceData(offset: number, count: number, data: string): void {
    const start = checkOffset(this, offset);
    this.data = `${this.characters.slice(0, start)}${data}${this.characters.slice(start + (count >>> 0))}`;
  }

  appendData(data: string): void {
    this.data = `${this.characters}${data}`;
  }

  insertData(offset: number, data: string): void {
    this.replaceData(offset, 0, data);
  }

  deleteData(offset: number, count: number): void {
    this.replaceData(offset, count, '');
  }
}
share(DomCharacterData, { trusted: false, firstChild: null, lastChild: null });
mixIn(ChildMethods, DomCharacterData);

function checkOffset(node: DomCharacterData, offset: number): number {
  if (offset >>> 0 <= node.length) return offset >>> 0;
  throw new DOMException(`The offset ${offset} is outside the text, whose length is ${node.length}.`, 'IndexSizeError');
}

export class DomText extends DomCharacterData {
  get nodeName(): string {
    return '#text';
  }

  get wholeText(): string {
    let text = this.characters;
    for (let at = previousOf(this); at instanceof DomText; at = previousOf(at)) text = at.characters + text;
    for (let at = nextOf(this); at instanceof DomText; at = nextOf(at)) text += at.characters;
    return text;
  }

  splitText(offset: number): DomNode {
    const start = checkOffset(this, offset);
    const rest = this.ownerDocument.makeLeaf(this.nodeType, this.characters.slice(start), '', false);
    this.data = this.characters.slice(0, start);
    if (this.parentNode) insert(this.parentNode, rest, nextOf(this));
    return rest;
  }
}
share(DomText, { nodeType: TEXT });

export class DomCDATASection extends DomText {
  override get nodeName(): string {
    return '#cdata-section';
  }
}
share(DomCDATASection, { nodeType: CDATA });

export class DomComment extends DomCharacterData {
  get nodeName(): string {
    return '#comment';
  }
}
share(DomComment, { nodeType: COMMENT });

export class DomProcessingInstruction extends DomCharacterData {
  readonly target: string;

  constructor(document: DomDocument, data: string, target: string) {
    super(document, data);
    this.target = target;
  }

  get nodeName(): string {
    return this.target;
  }
}
share(DomProcessingInstruction, { nodeType: INSTRUCTION });
