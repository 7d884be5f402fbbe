// A content security policy may refuse the style attributes of the first HTML, but never a write through `style`.
// The server sends them again if it knows of the policy. This is for one that a proxy adds.

export default function start(): void {
  for (const element of document.querySelectorAll<HTMLElement>(
    '.domcast-component[style], .domcast-component > [style]',
  )) {
    if (element.style.length === 0) element.style.cssText = element.getAttribute('style')!;
  }
}
