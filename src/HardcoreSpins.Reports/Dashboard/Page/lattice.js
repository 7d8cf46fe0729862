// Draws an answer of /api/lattice: the spins as hues, with the vortices marked.
// The module has no state; each LatticePicture remembers which spins it last drew.
//
// The sites come row of cells by row of cells. Within such a row come the first sites of all its cells, then their second
// sites, and so on.

import { element } from './dom.js';
import { formatCount } from './format.js';

const hueCount = 256;
const greyLevel = 152;
const hueAmplitude = 92;

// In pixels of the canvas: its least longer side, and the distances between neighbouring sites from which discs and arrows are
// large enough to see.
const canvasSide = 720;
const leastSpacingForDiscs = 7;
const leastSpacingForArrows = 22;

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

  // The `hues` of the lattice on the canvas; null while it is blank.
  #drawnHues = null;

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
    if (hasSpins && lattice.hues !== this.#drawnHues) {
      this.#drawnHues = lattice.hues;
      this.#draw(lattice);
    }
  }

  #draw(lattice) {
    const layout = layOut(lattice);
    const spins = decodeSpins(lattice);
    this.#canvas.width = layout.width;
    this.#canvas.height = layout.height;
    const context = this.#canvas.getContext('2d');

    if (layout.isSquareGrid || layout.siteSpacing < leastSpacingForDiscs) {
      drawTiles(context, spins, lattice, layout);
    } else {
      drawBonds(context, lattice, layout);
      drawDiscs(context, spins, layout);
    }
    if (layout.siteSpacing >= leastSpacingForArrows) drawArrows(context, spins, layout);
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
  const plane = lattice.is_slice ? ' in one plane' : '';
  const turned = lattice.staggered ? ', with one sublattice turned by π' : '';
  return [
    `Spin directions${plane} after ${formatCount(lattice.steps)} steps${turned}.`,
    lattice.lengths ? 'The hue is that of the first two components, and fades to grey as a spin leaves their plane.' : '',
    lattice.stride > 1 ? `One cell in ${lattice.stride} is shown along each axis.` : '',
    describeVortices(lattice),
  ].join(' ');
}

function describeVortices({ has_vortices: canHaveVortices, vortex_count: total, vortices: marked }) {
  if (!canHaveVortices) return '';
  if (total === 0) return 'No vortices.';
  const key = marked.length < total ? 'too many to mark' : 'white +, black −';
  return `${formatCount(total)} vortices (${key}).`;
}

const decodeBase64 = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));

/** Only spins of more than two components have lengths: those of their projections on the plane of the first two. */
function decodeSpins(lattice) {
  const hues = decodeBase64(lattice.hues);
  const lengths = lattice.lengths ? decodeBase64(lattice.lengths) : null;
  const lengthOf = site => (lengths ? lengths[site] / 255 : 1);
  const colourOf = site => palette[hues[site]].map(level => Math.round(greyLevel + lengthOf(site) * (level - greyLevel)));
  return { hues, lengthOf, colourOf };
}

/** Where the cells go on the canvas. A square grid fills it with tiles; any other lattice gets a margin for its discs. */
function layOut({ columns, rows, cell }) {
  // The cell's edges. The first one is horizontal.
  const [[edge1X], [edge2X, edge2Y]] = cell.vectors;
  const isSquareGrid = cell.sites.length === 1 && edge2X === 0;

  // In units of the cell's edge. A tile is centred on its site, so on a grid the first site lies half a tile from the corner.
  const margin = isSquareGrid ? 0.5 : 0.75;
  const extra = isSquareGrid ? 0 : 2 * margin;
  const extentX = columns * edge1X + rows * edge2X + extra;
  const extentY = rows * edge2Y + extra;
  const scale = Math.ceil(canvasSide / Math.max(extentX, extentY));

  /** The pixel of a place that is given by its cell and its offset within that. */
  function pixelAt(column, row, [offsetX, offsetY]) {
    const x = margin + column * edge1X + row * edge2X + offsetX;
    const y = margin + row * edge2Y + offsetY;
    return [scale * x, scale * y];
  }

  function pixelOfSite(site) {
    const rowOfSites = Math.floor(site / columns);
    const row = Math.floor(rowOfSites / cell.sites.length);
    const offset = cell.sites[rowOfSites % cell.sites.length];
    return pixelAt(site % columns, row, offset);
  }

  const [fromX, fromY, toX, toY] = cell.bonds[0];
  return {
    isSquareGrid,
    scale,
    width: Math.round(scale * extentX),
    height: Math.round(scale * extentY),
    siteSpacing: scale * Math.hypot(toX - fromX, toY - fromY),
    pixelAt,
    pixelOfSite,
  };
}

/** One tile a cell, in the colour of its first site. It is an image of one pixel a cell, stretched along the cell's edges. */
function drawTiles(context, spins, { columns, rows, cell }, { scale, pixelAt }) {
  const bytesPerPixel = 4;
  const opaque = 255;
  const image = new ImageData(columns, rows);
  image.data.fill(opaque);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const firstSite = row * columns * cell.sites.length + column;
      image.data.set(spins.colourOf(firstSite), bytesPerPixel * (row * columns + column));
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

function drawBonds(context, { columns, rows, cell }, { pixelAt, siteSpacing }) {
  context.strokeStyle = '#8a94a0';
  context.lineWidth = Math.max(1, siteSpacing / 20);
  context.beginPath();
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      for (const [fromX, fromY, toX, toY] of cell.bonds) {
        context.moveTo(...pixelAt(column, row, [fromX, fromY]));
        context.lineTo(...pixelAt(column, row, [toX, toY]));
      }
    }
  }
  context.stroke();
}

function drawDiscs(context, spins, { pixelOfSite, siteSpacing }) {
  const radius = 0.42 * siteSpacing;
  for (const site of spins.hues.keys()) {
    context.fillStyle = `rgb(${spins.colourOf(site)})`;
    traceCircle(context, pixelOfSite(site), radius);
    context.fill();
  }
}

function drawArrows(context, spins, { pixelOfSite, siteSpacing }) {
  // It points to the right, and is measured in distances between sites.
  const arrow = new Path2D('M-.3 0H.3M.12 -.13L.3 0L.12 .13');
  context.strokeStyle = '#1c2530a0';
  context.lineWidth = 0.06;
  context.lineCap = 'round';
  context.lineJoin = 'round';
  for (const [site, hue] of spins.hues.entries()) {
    const size = siteSpacing * spins.lengthOf(site);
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
