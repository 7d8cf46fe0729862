import { element } from './dom.js';
import { count } from './words.js';

// Three cosines a third of a turn apart: a cycle of hues without seams or bands.
const palette = Array.from({ length: 256 }, (_, hue) =>
  [0, 1 / 3, 2 / 3].map(phase => Math.round(152 + 92 * Math.cos(2 * Math.PI * (hue / 256 - phase)))));

/** A lattice's spins as hues, with its vortices marked. */
export class LatticePicture {
  #drawn = null;

  constructor(parent) {
    this.canvas = element('canvas', { className: 'lattice', role: 'img', ariaLabel: 'The spins as hues' });
    this.caption = element('p', { className: 'muted' });
    this.wheel = element('span', { className: 'wheel' });
    const stops = Array.from({ length: 17 }, (_, stop) => `rgb(${palette[(256 - 16 * stop) % 256]})`);
    this.wheel.style.background = `conic-gradient(from 90deg, ${stops})`;
    parent.append(this.canvas, element('div', { className: 'legend' }, this.wheel, this.caption));
    this.show(null);
  }

  show(lattice) {
    this.canvas.hidden = this.wheel.hidden = !lattice?.hues;
    this.caption.textContent = lattice?.hues ? describe(lattice) : 'The picture appears with the first checkpoint.';
    if (!lattice?.hues || lattice.hues === this.#drawn) return;
    this.#drawn = lattice.hues;

    const view = layOut(lattice);
    Object.assign(this.canvas, { width: view.width, height: view.height });
    const context = this.canvas.getContext('2d');
    const spins = decode(lattice);
    if (view.isGrid || view.siteSpacing < 7) drawPixels(context, spins, lattice, view);
    else drawSites(context, spins, lattice, view);
    if (view.siteSpacing >= 22) drawArrows(context, spins, view);
    drawVortices(context, lattice, view);
  }
}

function describe(lattice) {
  const { steps, stride, lengths, has_vortices: hasVortices, vortex_count: total, vortices } = lattice;
  const turned = lattice.staggered ? ', with one sublattice turned by π' : '';
  const marks = vortices.length < total ? 'too many to mark' : 'white +, black −';
  return [
    `Spin directions${lattice.is_slice ? ' in one plane' : ''} after ${count(steps)} steps${turned}.`,
    lengths ? 'The hue is that of the first two components, and fades to grey as a spin leaves their plane.' : '',
    stride > 1 ? `One cell in ${stride} is shown along each axis.` : '',
    !hasVortices ? '' : total === 0 ? 'No vortices.' : `${count(total)} vortices (${marks}).`,
  ].join(' ');
}

function decode({ hues, lengths }) {
  const bytes = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));
  const [hue, length] = [bytes(hues), lengths && bytes(lengths)];
  const share = site => (length ? length[site] / 255 : 1);
  return { hue, share, colour: site => palette[hue[site]].map(level => Math.round(152 + share(site) * (level - 152))) };
}

/** Where the cells go on the canvas. A square grid fills it with tiles; any other lattice gets a margin for its discs. */
function layOut({ columns, rows, cell: { vectors: [a, b], sites, bonds } }) {
  const isGrid = sites.length === 1 && b[0] === 0;
  const margin = isGrid ? 0.5 : 0.75;
  const extent = [columns * a[0] + rows * b[0], rows * b[1]].map(side => side + 2 * margin - (isGrid ? 1 : 0));
  const scale = Math.ceil(720 / Math.max(...extent));
  const [x0, y0, x1, y1] = bonds[0];
  const at = (x, y, [dx, dy]) => [scale * (margin + x * a[0] + y * b[0] + dx), scale * (margin + y * b[1] + dy)];
  const ofSite = site => {
    const row = Math.floor(site / columns);
    return at(site % columns, Math.floor(row / sites.length), sites[row % sites.length]);
  };
  const [width, height] = extent.map(side => Math.round(scale * side));
  return { isGrid, scale, width, height, at, ofSite, siteSpacing: scale * Math.hypot(x1 - x0, y1 - y0) };
}

// One tile a cell, in the colour of its first site.
function drawPixels(context, spins, { columns, rows, cell: { vectors: [a, b], sites } }, { scale, at }) {
  const image = new ImageData(columns, rows);
  image.data.fill(255);
  for (let cell = 0; cell < columns * rows; cell++)
    image.data.set(spins.colour(Math.floor(cell / columns) * columns * sites.length + (cell % columns)), 4 * cell);
  const tiles = new OffscreenCanvas(columns, rows);
  tiles.getContext('2d').putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.setTransform(scale * a[0], scale * a[1], scale * b[0], scale * b[1], ...at(-0.5, -0.5, [0, 0]));
  context.drawImage(tiles, 0, 0);
  context.resetTransform();
}

function drawSites(context, spins, { columns, rows, cell }, { at, ofSite, siteSpacing }) {
  Object.assign(context, { strokeStyle: '#8a94a0', lineWidth: Math.max(1, siteSpacing / 20) });
  context.beginPath();
  for (let index = 0; index < columns * rows; index++) {
    for (const bond of cell.bonds) {
      context.moveTo(...at(index % columns, Math.floor(index / columns), bond.slice(0, 2)));
      context.lineTo(...at(index % columns, Math.floor(index / columns), bond.slice(2)));
    }
  }
  context.stroke();
  spins.hue.forEach((_, site) => {
    context.fillStyle = `rgb(${spins.colour(site)})`;
    context.beginPath();
    context.arc(...ofSite(site), 0.42 * siteSpacing, 0, 2 * Math.PI);
    context.fill();
  });
}

function drawArrows(context, spins, { ofSite, siteSpacing }) {
  const arrow = new Path2D('M-.3 0H.3M.12 -.13L.3 0L.12 .13');
  Object.assign(context, { strokeStyle: '#1c2530a0', lineWidth: 0.06, lineCap: 'round', lineJoin: 'round' });
  spins.hue.forEach((hue, site) => {
    const size = siteSpacing * spins.share(site);
    context.setTransform(size, 0, 0, size, ...ofSite(site));
    context.rotate((-2 * Math.PI * hue) / 256);
    context.stroke(arrow);
  });
  context.resetTransform();
}

function drawVortices(context, { vortices, stride, cell }, { at, siteSpacing }) {
  const radius = Math.max(3.5, Math.min(9, (0.4 * siteSpacing) / stride));
  context.lineWidth = radius / 3;
  for (const { x, y, charge, face } of vortices) {
    [context.fillStyle, context.strokeStyle] = charge > 0 ? ['#fff', '#111'] : ['#111', '#fff'];
    context.beginPath();
    context.arc(...at(x / stride, y / stride, cell.faces[face].map(part => part / stride)), radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
