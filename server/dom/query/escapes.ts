const REPLACEMENT = 0xfffd;
const ESCAPE_OR_LATIN = /\\(?:([\da-f]{1,6})(?:\r\n|[\t\n\f\r ])?|.|$)|[\x80-\xaf]/gis;

/**
 * Respells a selector's escapes as css-what reads them. It ends a name early at an escape with capital digits and at
 * the characters from U+0080 to U+00AF, such as `£`, and an unquoted value at the space that closes an escape.
 */
export const respell = (selectors: string): string =>
  selectors.replace(ESCAPE_OR_LATIN, (found, digits: string | undefined, at: number) => {
    if (!digits && found.length > 1) return found;
    const code = digits ? Number.parseInt(digits, 16) : found === '\\' ? REPLACEMENT : found.charCodeAt(0);
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    // An escape takes one space after it for its own.
    const closer = /[^\S\xa0]/.test(selectors.charAt(at + found.length)) ? ' ' : '';
    return `\\${(isSurrogate ? REPLACEMENT : code).toString(16).padStart(6, '0')}${closer}`;
  });
