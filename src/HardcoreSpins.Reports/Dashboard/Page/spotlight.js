import { get } from './api.js';
import { byId } from './dom.js';
import { LatticePicture } from './lattice.js';
import { sizeOf } from './results.js';

// Larger lattices are costly to load, so they are drawn only in their own view.
const mostSites = 1024 * 1024;
const turnMilliseconds = 20000;
const refreshMilliseconds = 10000;

const picture = new LatticePicture(byId('spotlight-lattice'));
let [shown, shownSince, refreshedAt] = [null, -Infinity, -Infinity];

/** The largest lattice of each model takes its turn, and models with vortices go first. */
function next(points) {
  const largest = new Map(points.filter(row => row.bins > 0 && row.sites <= mostSites).map(row => [row.model, row]));
  const turns = [...largest.values()].sort((a, b) => b.delta_over_pi - a.delta_over_pi);
  return turns[(turns.findIndex(row => row.model === shown?.model) + 1) % turns.length];
}

export async function refreshSpotlight(points, atOnce) {
  const now = performance.now();
  if (!atOnce && now - refreshedAt < refreshMilliseconds) return;
  if (!shown || now - shownSince > turnMilliseconds) [shown, shownSince] = [next(points), now];
  byId('spotlight').hidden = points.every(row => row.sites > mostSites);
  if (!shown) return;
  refreshedAt = now;
  picture.show(await get('lattice', { key: shown.key }));
  Object.assign(byId('spotlight-link'), { href: `#point=${shown.key}`, textContent: `${shown.model} L=${sizeOf(shown)}` });
}
