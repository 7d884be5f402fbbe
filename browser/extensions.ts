import type { ControlValue } from '../protocol/controls.ts';
import type { ListenerSpec } from '../protocol/operations.ts';
import type { ServerNode } from './nodes.ts';

export type Place = [parent: Node, before: Node | null];

/** How the server's nodes are found in a page where other scripts have moved, wrapped or replaced some. */
export interface Others {
  /** Learns from one turn's changes. */
  $read(records: MutationRecord[]): void;
  /** Applies the server's change to an attribute that others have changed too. False if it can only be replaced. */
  $mergeAttribute(element: Node, name: string, before: string | null, after: string | null): boolean;
  /** The server's option that this one is, or that it is a copy of. */
  $originalOf(option: HTMLOptionElement): Node | undefined;
  /** Whether something of another script's shows in this node's stead. */
  $hasStandIn(item: ServerNode): boolean;
  /** Brings back a node that is about to change, and its ancestors, if others took them out. */
  $reveal(item: ServerNode): void;
  /** Where in the page a node belongs. */
  $placeFor(item: ServerNode): Place;
  /** Puts a node where it belongs, with what others have wrapped it in. */
  $show(item: ServerNode): void;
  /** Makes it enough to take these nodes out of the page: all that is theirs goes with them, and nothing else. */
  $detach(items: ServerNode[]): void;
}

/** One kind of element whose state the user can change. */
export interface ControlKind {
  owns(element: Node): boolean;
  read(element: Node): ControlValue | undefined;
  write(element: Node, value: ControlValue): void;
}

export type Send = (event: Event, target: EventTarget, pace: number) => void;

/** Holds new nodes back while a change comes in parts. */
interface Parts {
  /** Hears of each operation before it is applied. */
  $before(code: number): void;
  /** Takes new siblings, which belong after `after` and end with `last`. */
  $keep(nodes: Node, after: ServerNode | undefined, last: ServerNode): void;
}

interface Extensions {
  $inflate?: (frame: unknown[]) => Promise<unknown[]>;
  $parts?: Parts;
  $acceptValue?: (control: Node, value: ControlValue) => void;
  $ignores?: (event: Event) => boolean;
  /** The listeners on an event's route, with what attributes declare. `key` is empty during a composition. */
  $amendListeners?: (event: Event, route: EventTarget[], key: string | undefined) => Map<EventTarget, ListenerSpec[]>;
  /** Takes over the sending of events. A module passes them on to the one that it found here. */
  $send?: Send;
  /** Sends the events that are waiting for their time. */
  $sendWaiting?: () => void;
  /** Whether a listener has yet to hear of the user's input to a control. A module also asks the one that it found here. */
  $isUnheard?: (control: Node) => boolean;
  $toJson?: (eventData: unknown) => string;
  $controlKinds: ControlKind[];
  /** A form's controls that `form.elements` may lack. */
  $customFields?: (form: HTMLFormElement) => Node[];
  /** The element that had a script submit a form, through a button of its own. */
  $submitter?: () => Node | undefined;
  /** Sees each new tree before it enters the page. */
  $prepare?: (item: ServerNode) => void;
  /** Puts a node of the page where the server now has it. */
  $move?: (item: ServerNode) => void;
  $others?: Others;
}

/** The places where a module plugs in. The server loads a module before it sends anything that needs it. */
export const extensions: Extensions = { $controlKinds: [] };
