/** Any rule of the page's own wins, except that the tip outweighs one for all popovers. */
export const STYLES = `
:where([data-domcast-cursor=""]) { caret-color: transparent }
:where([data-domcast-cursor=""])::selection { background: transparent; color: currentcolor }
:where([data-domcast-grid] :is(input, textarea):not([data-domcast-cursor="editing"])) { cursor: cell }
:where([data-domcast-selected]) { background: color-mix(in srgb, Highlight 25%, transparent) }
:where([data-domcast-grid] [aria-invalid="true"]) { box-shadow: inset 0 0 0 2px #d93025; text-decoration: underline wavy #d93025 }
.domcast-grid-tip[popover] {
  position: fixed; inset: auto; box-sizing: border-box; width: max-content; max-width: min(24em, 100vw); margin: 0;
  padding: 0.25em 0.625em; border: 1px solid transparent; border-radius: 4px; background: #b3261e; color: #fff;
  font-size: 0.875em; box-shadow: none; pointer-events: none;
}`;
