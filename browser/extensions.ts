import type { ControlValue } from '../protocol/controls.ts';

/** The places where a module plugs in. The server loads a module before it sends anything that needs it. */
export const extensions: {
  ignores?: (event: Event) => boolean;
  sendPaced?: (event: Event, target: EventTarget, pace: number) => void;
  readElement?: (element: Node) => ControlValue | undefined;
  writeElement?: (element: Node, value: ControlValue) => void;
} = {};
