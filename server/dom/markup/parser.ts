import { type DefaultTreeAdapterMap, html, InsertionMode, Parser, Token } from 'parse5';

const { NS, TAG_ID: $ } = html;
/** On the stack of open elements a select passes for an applet, which bounds the same scopes and selects no mode. */
const OPEN_SELECT = $.APPLET;
const TABLE_MODES = new Set([InsertionMode.IN_TABLE, InsertionMode.IN_TABLE_BODY, InsertionMode.IN_ROW]);

/**
 * parse5 8 still has the "in select" modes, which drop a `<button>` in a select and a `<span>` in an option.
 * The standard now reads a select's content as it reads the body's, with the few rules here.
 */
export class HtmlParser extends Parser<DefaultTreeAdapterMap> {
  #modeAtSelect = InsertionMode.IN_BODY;

  constructor(...parameters: ConstructorParameters<typeof Parser<DefaultTreeAdapterMap>>) {
    super(...parameters);
    // parse5 also lacks <template> as a bound of table scope, so a stray </table> inside one would close it.
    const stack = this.openElements;
    const inTableScope = (tags: html.TAG_ID[]) => {
      const index = stack.indexOfTopmostOf(tags);
      return index >= 0 && index >= stack.indexOfTopmostOf([$.TABLE, $.TEMPLATE]);
    };
    stack.hasInTableScope = (tag) => inTableScope([tag]);
    stack.hasTableBodyContextInTableScope = () => inTableScope([$.TBODY, $.THEAD, $.TFOOT]);
  }

  override _insertElement(token: Token.TagToken, namespace: html.NS): void {
    const isSelect = token.tagID === $.SELECT && namespace === NS.HTML;
    if (isSelect) this.#modeAtSelect = this.insertionMode;
    super._insertElement(isSelect ? { ...token, tagID: OPEN_SELECT } : token, namespace);
  }

  override _startTagOutsideForeignContent(token: Token.TagToken): void {
    const { tagID } = token;
    const stack = this.openElements;
    if (tagID === $.SELECT || (tagID === $.INPUT && !this.#staysInTable(token))) {
      const closes = this.#isSelectInScope();
      if (closes) stack.popUntilTagNamePopped(OPEN_SELECT);
      if (tagID === $.SELECT && (closes || this.fragmentContextID === $.SELECT)) {
        // The tag is dropped, but only after it has settled what a template holds.
        if (this.insertionMode !== InsertionMode.IN_TEMPLATE) return;
        this.tmplInsertionModeStack.splice(-1, 1, InsertionMode.IN_BODY);
        this.insertionMode = InsertionMode.IN_BODY;
        return;
      }
    } else if ((tagID === $.OPTION || tagID === $.OPTGROUP || tagID === $.HR) && this.#isSelectInScope()) {
      if (tagID === $.HR && stack.hasInButtonScope($.P)) this._closePElement();
      if (tagID === $.OPTION) stack.generateImpliedEndTagsWithExclusion($.OPTGROUP);
      else stack.generateImpliedEndTags();
    }
    super._startTagOutsideForeignContent(token);
    const mode = this.insertionMode;
    if (mode === InsertionMode.IN_SELECT || mode === InsertionMode.IN_SELECT_IN_TABLE) {
      this.insertionMode = this.#modeAtSelect;
    }
  }

  override _endTagOutsideForeignContent(token: Token.TagToken): void {
    const concernsSelect = (token.tagID === $.SELECT || token.tagID === OPEN_SELECT) && this.#isSelectInScope();
    if (!concernsSelect) super._endTagOutsideForeignContent(token);
    else if (token.tagID === $.SELECT) this.openElements.popUntilTagNamePopped(OPEN_SELECT);
  }

  /** Reached only when a select is the context of a fragment. */
  override _resetInsertionModeForSelect(): void {
    this.insertionMode = InsertionMode.IN_BODY;
  }

  #isSelectInScope(): boolean {
    const stack = this.openElements;
    return stack.hasInScope(OPEN_SELECT) && stack.items[stack.indexOfTopmost(OPEN_SELECT)]?.nodeName === 'select';
  }

  /** A table takes a hidden input itself, without the body's rules. */
  #staysInTable(input: Token.TagToken): boolean {
    return TABLE_MODES.has(this.insertionMode) && Token.getTokenAttr(input, 'type')?.toLowerCase() === 'hidden';
  }
}
