// Draws an answer of /api/lattice: the spins as hues, with the vortices marked.
// The module has no state; each LatticePicture remembers which spins it last drew.
//
// The sites come row of cells by row of cells. Within such a row come the first sites of all its cells, then their second
// sites, and so on. Those of a graph or of a lattice in one dimension come by their numbers.

import { element } from './dom.js';
import { formatCount } from './format.js';
import { decodeBase64, layOut } from './lattice-layout.js';

const hueCount = 256;
const greyLevel = 152;
const hueAmplitude = 92;

// In pixels of the canvas: the scale from which arrows are large enough to see.
const leastArrowScale = 22;

/** Red, green and blue are three cosines a third of a turn apart. That gives a cycle of hues without seams or bands. */
function colourOfHue(hue) {
  const level = phase => Math.round(greyLevel + hueAmplitude * Math.cos(2 * Math.PI * (hue / hueCount - phase)));
  return [level(0), level(1 / 3), level(2 / 3)];
}

const palette = Array.from({ length: hueCount }, (_, hue) => colourOfHue(hue));

export class LatticePicture {
  #canvas = element('canvas', { className: 'lattice', role: 'img', ariaLabel: 'The spins as hues' });
  #wheel = colourWheel();
  #caption = element('p', { className: 'muted' });

  // The answer that is on the canvas, as JSON; null while it is blank. Two lattices can have the same hues.
  #drawnJson = null;

  constructor(parent) {
    parent.append(this.#canvas, element('div', { className: 'legend' }, this.#wheel, this.#caption));
    this.show(null);
  }

  /** The lattice is null while its point has no checkpoint. */
  show(lattice) {
    const hasSpins = Boolean(lattice?.hues);
    this.#canvas.hidden = !hasSpins;
    this.#wheel.hidden = !hasSpins;
    this.#caption.textContent = hasSpins ? describe(lattice) : 'The picture appears with the first checkpoint.';
    const json = JSON.stringify(lattice);
    if (hasSpins && json !== this.#drawnJson) {
      this.#drawnJson = json;
      this.#draw(lattice);
    }
  }

  #draw(lattice) {
    const layout = layOut(lattice);
    const spins = decodeSpins(lattice);
    this.#canvas.width = layout.width;
    this.#canvas.height = layout.height;
    const context = this.#canvas.getContext('2d');

    if (layout.hasTiles) {
      drawTiles(context, spins, lattice, layout);
    } else {
      drawBonds(context, layout);
      drawDiscs(context, spins, layout);
    }
    if (layout.arrowScale >= leastArrowScale) drawArrows(context, spins, layout);
    drawVortices(context, lattice, layout);
  }
}

/** The key to the hues. A spin's angle runs anticlockwise from the right, and a CSS gradient runs clockwise. */
function colourWheel() {
  const huesPerStop = 16;
  const stops = [];
  for (let hue = hueCount; hue >= 0; hue -= huesPerStop) stops.push(`rgb(${palette[hue % hueCount]})`);

  const wheel = element('span', { className: 'wheel' });
  wheel.style.background = `conic-gradient(from 90deg, ${stops})`;
  return wheel;
}

function describe(lattice) {
  const hasOneSiteACell = lattice.cell.sites.length === 1;
  const slice = hasOneSiteACell ? ' in one plane' : ' in one layer of cells';
  const plane = lattice.is_slice ? slice : '';
  const turned = lattice.staggered ? ', with one sublattice turned by π' : '';
  return [
    `Spin directions${plane} after ${formatCount(lattice.steps)} steps${turned}.`,
    lattice.lengths ? 'The hue is that of the first two components, and fades to grey as a spin leaves their plane.' : '',
    describeArrangement(lattice),
    layOut(lattice).hasTiles && !hasOneSiteACell ? 'Each tile shows the first site of a cell.' : '',
    lattice.is_sample ? 'This is sample 0 of the disorder.' : '',
    describeVortices(lattice),
  ].filter(Boolean).join(' ');
}

function describeArrangement({ arrangement, stride }) {
  switch (arrangement) {
    case 'graph':
      return 'A graph has no positions, so these are chosen to keep neighbours close.';
    case 'ring':
      return 'The lattice is bent into a ring, clockwise from the top.';
    case 'list': {
      const thinning = stride > 1 ? ` One site in ${stride} is shown.` : '';
      return `It is too large to draw with its bonds, so the sites stand in lines, in the order of their numbers.${thinning}`;
    }
    default:
      return stride > 1 ? `One cell in ${stride} is shown along each axis.` : '';
  }
}

function describeVortices({ has_vortices: canHaveVortices, vortex_count: total, vortices: marked }) {
  if (!canHaveVortices) return '';
  if (total === 0) return 'No vortices.';
  const key = marked.length < total ? 'too many to mark' : 'white +, black −';
  return `${formatCount(total)} vortices (${key}).`;
}

/** Only spins of more than two components have lengths: those of their projections on the plane of the first two. */
function decodeSpins(lattice) {
  const hues = decodeBase64(lattice.hues);
  const lengths = lattice.lengths ? decodeBase64(lattice.lengths) : null;
  const lengthOf = site => (lengths ? lengths[site] / 255 : 1);
  const colourOf = site => palette[hues[site]].map(level => Math.round(greyLevel + lengthOf(site) * (level - greyLevel)));
  const present = lattice.present_sites ? decodeBase64(lattice.present_sites) : null;
  const isPresent = site => !present || present[site] === 1;
  return { hues, lengthOf, colourOf, isPresent };
}

/** One tile a cell, in the colour of its first site. It is an image of one pixel a cell, stretched along the cell's edges. */
function drawTiles(context, spins, { columns, rows, cell }, { scale, pixelAt }) {
  const bytesPerPixel = 4;
  const opaque = 255;
  const image = new ImageData(columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const firstSite = row * columns * cell.sites.length + column;
      if (!spins.isPresent(firstSite)) continue;
      image.data.set([...spins.colourOf(firstSite), opaque], bytesPerPixel * (row * columns + column));
    }
  }
  const tiles = new OffscreenCanvas(columns, rows);
  tiles.getContext('2d').putImageData(image, 0, 0);

  const [edge1, edge2] = cell.vectors;
  const corner = pixelAt(-0.5, -0.5, [0, 0]);
  context.imageSmoothingEnabled = false;
  context.setTransform(scale * edge1[0], scale * edge1[1], scale * edge2[0], scale * edge2[1], ...corner);
  context.drawImage(tiles, 0, 0);
  context.resetTransform();
}

function drawBonds(context, { bondEnds, siteSpacing }) {
  const widestBond = 4;
  context.strokeStyle = '#8a94a0';
  context.lineWidth = Math.max(1, Math.min(widestBond, siteSpacing / 20));
  context.beginPath();
  for (const [from, to] of bondEnds()) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  context.stroke();
}

function drawDiscs(context, spins, { pixelOfSite, discRadius }) {
  for (const site of spins.hues.keys()) {
    if (!spins.isPresent(site)) continue;
    context.fillStyle = `rgb(${spins.colourOf(site)})`;
    traceCircle(context, pixelOfSite(site), discRadius);
    context.fill();
  }
}

function drawArrows(context, spins, { pixelOfSite, arrowScale }) {
  // It points to the right, and is measured in units of `arrowScale`.
  const arrow = new Path2D('M-.3 0H.3M.12 -.13L.3 0L.12 .13');
  context.strokeStyle = '#1c2530a0';
  context.lineWidth = 0.06;
  context.lineCap = 'round';
  context.lineJoin = 'round';
  for (const [site, hue] of spins.hues.entries()) {
    if (!spins.isPresent(site)) continue;
    const size = arrowScale * spins.lengthOf(site);
    context.setTransform(size, 0, 0, size, ...pixelOfSite(site));
    // The canvas turns clockwise.
    context.rotate((-2 * Math.PI * hue) / hueCount);
    context.stroke(arrow);
  }
  context.resetTransform();
}

/** A vortex is placed on the whole lattice, of which the picture shows one cell in `stride` along each axis. */
function drawVortices(context, { vortices, stride, cell }, { pixelAt, siteSpacing }) {
  const smallestRadius = 3.5;
  const largestRadius = 9;
  const white = '#fff';
  const black = '#111';
  const radius = Math.max(smallestRadius, Math.min(largestRadius, (0.4 * siteSpacing) / stride));
  context.lineWidth = radius / 3;
  for (const { x, y, charge, face } of vortices) {
    const offset = cell.faces[face].map(coordinate => coordinate / stride);
    context.fillStyle = charge > 0 ? white : black;
    context.strokeStyle = charge > 0 ? black : white;
    traceCircle(context, pixelAt(x / stride, y / stride, offset), radius);
    context.fill();
    context.stroke();
  }
}

function traceCircle(context, [x, y], radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}
