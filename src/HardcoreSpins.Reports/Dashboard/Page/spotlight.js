// Shows one lattice in the overview, and changes to the next model's every so often.
// State: the picture, and the three variables below it.

import { fetchJson } from './api.js';
import { byId, pointAddress } from './dom.js';
import { formatPoint } from './format.js';
import { LatticePicture } from './lattice.js';

// Larger lattices are costly to load, so they are drawn only in their own view.
const mostSites = 1024 * 1024;
const turnMilliseconds = 20000;
const refreshMilliseconds = 10000;

const picture = new LatticePicture(byId('spotlight-lattice'));

// The row of the point whose turn it is. There is none until some point has bins.
let shownPoint = null;

// When that turn began, and when the picture was last asked for, on the clock of performance.now().
let turnBeganAt = -Infinity;
let refreshedAt = -Infinity;

/** Without `force`, it does nothing if the picture is recent. */
export async function refreshSpotlight(points, force) {
  const now = performance.now();
  const isRecent = now - refreshedAt < refreshMilliseconds;
  if (isRecent && !force) return;

  const isTurnOver = now - turnBeganAt > turnMilliseconds;
  if (!shownPoint || isTurnOver) {
    shownPoint = nextPoint(points);
    turnBeganAt = now;
  }
  byId('spotlight').hidden = points.every(row => row.sites > mostSites);
  if (!shownPoint) return;

  refreshedAt = now;
  const lattice = await fetchJson('lattice', { key: shownPoint.key });
  picture.show(lattice);
  const link = byId('spotlight-link');
  link.href = pointAddress(shownPoint.key);
  link.textContent = formatPoint(shownPoint);
}

/** The largest lattice of each model takes its turn. Large angles go first, since those have vortices. */
function nextPoint(points) {
  // A model's points come in order of size, so the last one that is set is the largest.
  const largestByModel = new Map();
  for (const row of points) {
    if (row.bins > 0 && row.sites <= mostSites) largestByModel.set(row.model, row);
  }
  const turns = [...largestByModel.values()].sort((a, b) => b.delta_over_pi - a.delta_over_pi);
  if (turns.length === 0) return null;

  const shownIndex = turns.findIndex(row => row.model === shownPoint?.model);
  return turns[(shownIndex + 1) % turns.length];
}
