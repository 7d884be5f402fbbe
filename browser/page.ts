import { BOOT_ATTRIBUTE, type Boot, type Settings } from '../protocol/start.ts';
import { get } from './dom.ts';

const script: Element & { src?: string } = get(document, 'currentScript')!;

export const boot: Boot = JSON.parse(script.getAttribute(BOOT_ATTRIBUTE)!);

const source = new URL(script.src!);

/** The address of a file that is served beside this script. */
export const sibling = (name: string): string => new URL(name + source.search, source).href;

/** What the parts of the script all need to know. */
export const page: {
  settings: Settings;
  /** How many frames have been applied. */
  applied: number;
  /** The page has no ids yet, or a frame is waiting for a module. Events wait too. */
  paused: boolean;
  /** The tree is not the server's, and a snapshot has been asked for. */
  broken: boolean;
  /** A node is being moved, so focus events are not the user's. */
  moving: boolean;
} = { settings: boot[0], applied: 0, paused: true, broken: false, moving: false };
