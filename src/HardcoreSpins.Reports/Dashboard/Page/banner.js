// Shows the state and the notice at the top of a run's page and of a pool's. The module has no state.

import { byId } from './dom.js';

/** One word, such as "running" or "offline". It is also the CSS class that chooses the colour. */
export function showState(state) {
  const pill = byId('state');
  pill.textContent = state;
  pill.className = `pill ${state}`;
}

/** An empty text hides the notice. */
export function showNotice(text) {
  const notice = byId('notice');
  notice.textContent = text;
  notice.hidden = !text;
}
