/** The `autocomplete` property, which reads as the attribute's words only if HTML's grammar allows them. */
import { attr } from '../core/attributes.ts';
import { lowerCase, splitWords } from '../core/names.ts';
import type { Kind } from '../nodes/reflect.ts';
import { isOneOf } from './form-owner.ts';
import { inputType } from './input-value.ts';

const FIELDS =
  '((given|additional|family)-)?name honorific-(prefix|suffix) nickname organization(-title)? username ' +
  '(new|current)-password one-time-code street-address address-line[1-3] address-level[1-4] country(-name)? ' +
  'postal-code cc-(((given|additional|family)-)?name|number|exp(-month|-year)?|csc|type) ' +
  'transaction-(currency|amount) language bday(-day|-month|-year)? sex url photo';
const CONTACTS = 'tel(-country-code|-national|-area-code|-local(-prefix|-suffix)?|-extension)?|email|impp';
const FIELD = `${FIELDS.replaceAll(' ', '|')}|((home|work|mobile|fax|pager) )?(${CONTACTS})`;
const DETAIL = new RegExp(`^((section-[^ ]* )?((shipping|billing) )?(${FIELD})( webauthn)?|webauthn)$`);

export const autocomplete: Kind = {
  get(control, name) {
    const words = splitWords(lowerCase(attr(control, name) ?? '')).join(' ');
    if (words === 'on' || words === 'off')
      return isOneOf(control, 'input') && inputType(control) === 'hidden' ? '' : words;
    return DETAIL.test(words) ? words : '';
  },
};
