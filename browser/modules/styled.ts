// Loads only once the page has its stylesheets, and so holds back the commands that need its layout.

import './shared/still-focus.ts';

// A browser draws no frame while it waits for them. A hidden tab draws none at all, but it does finish loading.
if (document.readyState !== 'complete') {
  await new Promise((resolve) => {
    requestAnimationFrame(resolve);
    addEventListener('load', resolve);
  });
}
