export const isCharacter = ({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean =>
  /^.$/u.test(key) && !metaKey && (!ctrlKey || altKey);

/** Whether a key is one that a component with a cursor acts on, so that the page must not scroll or select for it. */
export function isTaken(event: KeyboardEvent): boolean {
  const hasControl = event.ctrlKey || event.metaKey;
  if (/^(Arrow|Page|Home$|End$|Enter$|F2$| $)/.test(event.key)) return !event.altKey;
  return isCharacter(event) || (hasControl && event.key.toLowerCase() === 'a');
}
