import { checkNode } from '../core/checks.ts';
import type { Attribute, Name } from '../core/names.ts';
import { documentOf } from '../core/store.ts';
import { type InnerVisitor, walk } from '../core/walk.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { SafeWriter } from './safe-writer.ts';
import { xmlWriter } from './standard-writer.ts';

type Writer = InnerVisitor & { text: string; exact: boolean };

/** The safe writer for a document's type, HTML or XML. */
export class MarkupWriter implements InnerVisitor {
  readonly #writer: Writer;

  constructor(document: DomDocument) {
    this.#writer = document.isHtml ? new SafeWriter() : xmlWriter();
  }

  /** What has been written. A caller that streams may take it and set it to '' between calls. */
  get text(): string {
    return this.#writer.text;
  }

  set text(text: string) {
    this.#writer.text = text;
  }

  get exact(): boolean {
    return this.#writer.exact;
  }

  open(name: Name, attributes: readonly Attribute[], node: DomElement | undefined): boolean {
    return this.#writer.open(name, attributes, node);
  }

  close(name: Name): void {
    this.#writer.close(name);
  }

  leaf(type: number, data: string, name: string, node: DomNode | undefined, trusted: boolean): void {
    this.#writer.leaf(type, data, name, node, trusted);
  }
}

export function serialize(node: DomNode): string {
  checkNode(node);
  const writer = new MarkupWriter(documentOf(node));
  walk(node, writer);
  return writer.text;
}
