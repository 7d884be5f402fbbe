import type { ControlValue } from '../../../protocol/controls.ts';
import type { Id, NodeSpec } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import type { Settings, Snapshot } from '../../../protocol/start.ts';
import { idOf, parseDocument } from '../../dom/index.ts';
import { controlValue } from '../control-values.ts';
import { Operations } from './operations.ts';
import { Outline } from './outline.ts';
import { addProperties } from './properties.ts';
import { describe, isHtmlDocument } from './specs.ts';
import type { EncoderState } from './tree-encoder.ts';

export interface SnapshotOptions {
  /** The markup of a page that the browser could not adopt. */
  served?: string | undefined;
  /** For a page that was made by another session. */
  settings?: Settings | undefined;
  /** On a shared page, what this viewer has typed. */
  own?: ReadonlyMap<Element, ControlValue> | undefined;
}

function parseServed(markup: string, html: boolean): NodeSpec[] | null {
  try {
    return describe(parseDocument(markup, { type: html ? 'html' : 'xml' }), html);
  } catch {
    // The page is past the parser's limits. The repair then takes every node for one of ours.
    return null;
  }
}

/** A frame that makes any page equal to the document, and the controls to which it gives a value. */
export function makeSnapshot(state: EncoderState, { served, settings, own }: SnapshotOptions): [Operations, Element[]] {
  const { document, features } = state;
  const html = isHtmlDocument(document);
  const outline = new Outline(state);
  const children = describe(document, html, (node, name, attributes) => {
    outline.record(outline.visit(node));
    if (name) features.seeElement(name, attributes!);
  });
  const controls = [...new Set([...outline.controls, ...(own?.keys() ?? [])])].filter(idOf);
  const values = controls.map((control): [Id, ControlValue] => [
    idOf(control),
    own?.get(control) ?? controlValue(control)!,
  ]);
  const snapshot: Snapshot = [
    children,
    outline.runs,
    values,
    served ? parseServed(served, html) : null,
    settings ?? null,
  ];

  const listening = new Operations();
  outline.addListeners(listening);
  const operations = new Operations();
  for (const module of features.modules) operations.run(module);
  for (const watched of outline.watched()) operations.add(Op.WATCH, ...watched);
  operations.run('repair', ...snapshot);
  for (const item of listening.frame.slice(1)) operations.frame.push(item);
  addProperties(operations, outline.withProperties);
  return [operations, controls];
}
