import type { App } from '../index.ts';
import type { TestPage, VisitOptions } from './types.ts';
import { TestVisitor } from './visitor.ts';

export type { TestPage, VisitOptions };

/** Visits a page with no browser and no port, through the real mount, the real protocol and the real script. */
export async function visit(app: App, path: string, options: VisitOptions = {}): Promise<TestPage> {
  const visitor = new TestVisitor(app, options);
  await visitor.goto(path);
  return visitor;
}
