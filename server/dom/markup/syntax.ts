/** What HTML's parser makes of certain elements. */
const setOf = (names: string): ReadonlySet<string> => new Set(names.split(' '));

/** No end tag and no children. */
export const VOID = setOf(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);
/** All up to the end tag is text, with no character references. Scripts are on, so that holds for noscript too. */
export const RAW_TEXT = setOf('script style xmp iframe noembed noframes noscript plaintext');
/** All up to the end tag is text, with character references. */
export const ESCAPABLE_TEXT = setOf('title textarea');
/** A line feed right after the start tag is dropped. */
export const DROPS_NEWLINE = setOf('pre textarea listing');

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\u00a0': '&nbsp;',
};

/** Makes a function that writes these characters as references. */
export function escaper(characters: string): (text: string) => string {
  const [any, all] = [new RegExp(`[${characters}]`), new RegExp(`[${characters}]`, 'g')];
  return (text) => (any.test(text) ? text.replace(all, (character) => REFERENCES[character]!) : text);
}
