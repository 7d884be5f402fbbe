import type { ControlValue } from '../../../protocol/controls.ts';
import type { Id, NodeSpec } from '../../../protocol/nodes.ts';
import * as Op from '../../../protocol/operations.ts';
import type { Settings, Snapshot } from '../../../protocol/start.ts';
import { idOf, parseDocument } from '../../dom/index.ts';
import { controlValue } from '../controls/values.ts';
import { addProperties } from './content-encoder.ts';
import { Operations } from './operations.ts';
import { describe, isHtmlDocument } from './specs.ts';
import type { EncoderState } from './state.ts';
import { Survey } from './survey.ts';

export interface SnapshotOptions {
  /** The markup of a page that the browser could not adopt. */
  served?: string | undefined;
  /** For a page that was made by another session. */
  settings?: Settings | undefined;
}

function parseServed(markup: string, html: boolean): NodeSpec[] | null {
  try {
    return describe(parseDocument(markup, { type: html ? 'html' : 'xml' }), html);
  } catch {
    // The page is past the parser's limits. The repair then takes every node for one of ours.
    return null;
  }
}

/** A frame that makes any page equal to the document, and the controls to which it gives a value. `own` values win. */
export function makeSnapshot(
  state: EncoderState,
  { served, settings }: SnapshotOptions,
  own: ReadonlyMap<Element, ControlValue> | undefined,
): [Operations, Element[]] {
  const { document, needs } = state;
  const html = isHtmlDocument(document);
  const survey = new Survey(state);
  const children = describe(document, html, (node, name, attributes) => {
    survey.record(survey.visit(node));
    if (name) needs.seeElement(name, attributes!);
  });
  const controls = [...new Set([...survey.controls, ...(own?.keys() ?? [])])].filter(idOf);
  const values = controls.map((control): [Id, ControlValue] => [
    idOf(control),
    own?.get(control) ?? controlValue(control)!,
  ]);
  const snapshot: Snapshot = [
    children,
    survey.runs,
    values,
    served ? parseServed(served, html) : null,
    settings ?? null,
  ];

  const listeners = survey.listeners();
  const operations = new Operations();
  for (const module of needs.modules) operations.run(module);
  for (const watched of survey.watched()) operations.add(Op.WATCH, ...watched);
  operations.run('repair', ...snapshot);
  for (const item of listeners) operations.frame.push(item);
  addProperties(state, operations, survey.withProperties);
  return [operations, controls];
}
