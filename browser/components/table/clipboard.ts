import { readBlock, writeBlock } from '../../../protocol/cells/block.ts';
import { copiedTextOf } from '../../../protocol/cells/data-table.ts';
import type { Guess } from './guess.ts';
import type { Table } from './table.ts';

/** The range's text, if the page has all of it as the server will. */
function textAtHand(guess: Guess): string | undefined {
  const cells = guess.cellsIn(guess.area());
  const isKnown = (cell: Element | undefined): boolean => cell !== undefined && !guess.written.has(cell);
  if (guess.isBlind || guess.isUnsettled || cells.length === 0 || !cells.flat().every(isKnown)) return undefined;
  return writeBlock(cells.map((row) => row.map((cell) => copiedTextOf(cell!))));
}

export function takeClipboard(table: Table, signal: AbortSignal): void {
  const { grid, commands } = table;
  /** Copies that the server has been asked for, by their commands' counts. */
  const asked = new Map<number, (text: string | undefined) => void>();
  /** The last copy, until the clipboard has it. */
  let late: { text?: string | undefined; isAnswered?: boolean } | undefined;
  /** Set while a late copy is put on the clipboard in the old way. */
  let forced: string | undefined;

  table.watchers.push(() => {
    if (asked.size === 0) return;
    const { done, copied } = commands.progress;
    for (const [count, answer] of asked) {
      if (count > done && commands.unanswered.length > 0) continue;
      asked.delete(count);
      answer(copied?.[0] === count ? copied[1] : undefined);
    }
  });

  /** A browser lets a page write to the clipboard only at a key, but then takes a promise of the text. */
  async function writeLater(text: Promise<string>): Promise<void> {
    // A page that is not served over HTTPS has no such clipboard.
    if (!navigator.clipboard) {
      forced = await text;
      document.execCommand('copy');
      forced = undefined;
      return;
    }
    const blob = text.then((value) => new Blob([value], { type: 'text/plain' }));
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]).finally(() => blob);
  }

  function copyLater(event: ClipboardEvent): void {
    const copy: typeof late = {};
    late = copy;
    const text = new Promise<string>((resolve, reject) => {
      const answer = (value: string | undefined): void => {
        Object.assign(copy, { text: value, isAnswered: true });
        if (value === undefined) reject();
        else resolve(value);
      };
      table.inTurn(event, (guess) => {
        if (!table.editor) return void asked.set(commands.send({ type: 'copy', ...guess.area() }), answer);
        const { text: all, anchor, caret } = table.editor.draft;
        answer(all.substring(anchor, caret) || undefined);
      });
    });
    // The table says why if the server refused, and a browser that refuses has asked its user.
    writeLater(text)
      .catch(() => {})
      .then(() => {
        if (late === copy) late = undefined;
      });
  }

  function onCopy(event: ClipboardEvent): void {
    const text = forced ?? (commands.isHolding ? undefined : textAtHand(table.guess));
    if (text === undefined) copyLater(event);
    else event.clipboardData?.setData('text/plain', text);
    if (text !== undefined && forced === undefined) late = undefined;
    if (event.type !== 'cut') return;
    // What could not be copied is not cleared.
    const copy = late;
    table.inTurn(
      event,
      (guess) => (!copy || copy.text !== undefined) && paste('', guess),
      (guess) => !guess.isBlind && (!copy || !!copy.isAnswered),
    );
  }

  function paste(text: string, guess: Guess): void {
    const { editor } = table;
    if (editor) editor.field.setRangeText(text, editor.field.selectionStart!, editor.field.selectionEnd!, 'end');
    else if (guess.setup.editable.length > 0) commands.send({ type: 'paste', text, ...guess.area(readBlock(text)) });
  }

  function onPaste(event: ClipboardEvent): void {
    const copy = late;
    const given = event.clipboardData?.types.includes('text/plain')
      ? event.clipboardData.getData('text/plain')
      : undefined;
    table.inTurn(
      event,
      (guess) => {
        const text = copy?.text ?? given;
        if (text !== undefined) paste(text, guess);
      },
      (guess) => !guess.isBlind && !table.mayReopen && (!copy || !!copy.isAnswered),
    );
  }

  // With nothing selected in the page, these go to its body. Safari fires them only if the one before was cancelled.
  for (const [type, handle] of [
    ['copy', onCopy],
    ['cut', onCopy],
    ['paste', onPaste],
  ] as const) {
    const isOurs = (): boolean => grid.matches(':focus') || (commands.isHolding && table.editor?.hasFocus === true);
    document.addEventListener(`before${type}`, (event) => isOurs() && event.preventDefault(), { signal });
    document.addEventListener(
      type,
      (event) => {
        if (!isOurs() && forced === undefined) return;
        event.preventDefault();
        handle(event);
      },
      { signal },
    );
  }
}
