// How a feature plugs into the core. Its members go on prototypes and its state in weak maps, so a visit that does
// not use it pays nothing.

import type { Notes, ReceivedNote, StandingModule } from '../../protocol/modules.ts';
import { ATTRIBUTE_MODULES, resubmitRules } from '../mirror/index.ts';
import type { AppContext } from '../session/context.ts';
import type { SessionHooks } from '../session/hooks.ts';
import { SessionVisit } from '../session/session.ts';
import { Visit } from '../session/visit.ts';
import type { Transport, TransportHooks } from '../transport/transport.ts';

export interface Feature {
  /** Members for every visitor, and for sessions alone. `types.ts` declares them. */
  visitor?: Partial<Visit> & ThisType<Visit>;
  session?: Partial<SessionVisit> & ThisType<SessionVisit>;
  /** More events for `on()`. A visitor's event names the browser module that a listener calls for. */
  visitorEvents?: Record<string, StandingModule>;
  sessionEvents?: string[];
  notes?: { [Name in keyof Notes]?: (visit: Visit, note: ReceivedNote<Name>) => void };
  /** The browser module that each attribute calls for. */
  attributes?: Record<string, StandingModule>;
  /** Whether a form may be submitted again while its listeners are still at work. */
  mayResubmit?: (form: Element) => boolean;
  /** Sends what the feature has held back, since `flush()` waits only for what has been sent. */
  beforeFlush?(visit: Visit): void;
  /** Runs once for each app. */
  start?(transport: Transport): SessionHooks & TransportHooks;
}

export const installed: Feature[] = [];

/** As a class's own members are: getters stay getters, and none is enumerable. */
function addMembers(prototype: object, members: object = {}): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
    Object.defineProperty(prototype, name, { ...member, enumerable: false });
}

export function install(...features: Feature[]): void {
  for (const feature of features) {
    addMembers(Visit.prototype, feature.visitor);
    addMembers(SessionVisit.prototype, feature.session);
    for (const [event, module] of Object.entries(feature.visitorEvents ?? {})) Visit.events.set(event, module);
    for (const [name, read] of Object.entries(feature.notes ?? {})) Visit.notes.set(name, read);
    for (const [name, module] of Object.entries(feature.attributes ?? {})) ATTRIBUTE_MODULES.set(name, module);
    SessionVisit.ownEvents.push(...(feature.sessionEvents ?? []));
    if (feature.beforeFlush) Visit.beforeFlush.push(feature.beforeFlush);
    if (feature.mayResubmit) resubmitRules.push(feature.mayResubmit);
    installed.push(feature);
  }
}

/** A feature's state for each app, made on first use. */
export function perApp<State>(make: () => State): (context: AppContext) => State {
  const states = new WeakMap<AppContext, State>();
  return (context) => states.get(context) ?? states.set(context, make()).get(context)!;
}
