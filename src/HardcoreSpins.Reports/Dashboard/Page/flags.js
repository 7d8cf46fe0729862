// Shows the flags of a point, a model or a fit. The module has no state.

import { pill } from './dom.js';
import { flagExplanations } from './titles.js';

/** The names of a row's flags, which the server sends with spaces between them. */
export const flagsOf = row => (row.flags ? row.flags.split(' ') : []);

export const explainFlag = flag => flagExplanations[flag] ?? '';

/** The flag's name, with its explanation on hover. */
export function flagPill(flag) {
  const created = pill(flag, 'flag');
  created.title = explainFlag(flag);
  return created;
}

export const flagColumn = { title: 'flags', value: row => row.flags, cell: row => flagsOf(row).map(flagPill) };
