import { checkNode } from '../core/checks.ts';
import { documentOf } from '../core/store.ts';
import { type InnerVisitor, walk } from '../core/walk.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomNode } from '../nodes/node.ts';
import { SafeWriter } from './safe-writer.ts';
import { xmlWriter } from './standard-writer.ts';

/** A caller that streams may take `text` and set it to '' between calls. */
export type Writer = InnerVisitor & { text: string; readonly exact: boolean };

/** The safe writer for a document's type, HTML or XML. */
export const markupWriter = (document: DomDocument): Writer => (document.isHtml ? new SafeWriter() : xmlWriter());

export function serialize(node: DomNode): string {
  checkNode(node);
  const writer = markupWriter(documentOf(node));
  walk(node, writer);
  return writer.text;
}
