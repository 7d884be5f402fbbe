// How a component's script and its server work together. The script shows what a key or a click will do, and sends it as
// a command. The server carries the commands out in order, and says how far it has got. What the script shows is always
// the server's state with the remaining commands played on top, so a wrong guess lasts only until its answer.

export const COMMAND_EVENT = 'domcast:command';

/** The event's `detail`. One with no command says that the script has taken over from plain keys and clicks. */
export interface Envelope<Command> {
  /** Tells this script from those of other visitors to a shared page. */
  sender: number;
  /** Counts this sender's commands. */
  count: number;
  /** How many of them the script knew to be done. */
  seen: number;
  command?: Command;
}

/** The attribute whose JSON has each recent sender's progress. */
export const PROGRESS = 'data-progress';

export interface Progress {
  done: number;
  /** The last command that changed which row follows which. */
  reordered: number;
  /** The keys of the row and the column that this sender is editing. */
  edit?: [row: number, column: number] | undefined;
  /** The text that a command of that count asked for. */
  copied?: [count: number, text: string] | undefined;
}

/**
 * A command names the rows that the user saw, so that it means the same after others have sorted, inserted or removed.
 * With no latency, though, the user would have seen what their own earlier commands did to the order. If they had not
 * yet, the names do not count, and the command goes by the cursor.
 */
export const namesCount = ({ seen }: { seen: number }, { reordered }: Progress): boolean => seen >= reordered;

export type SelectionMode = 'none' | 'single' | 'multiple';
