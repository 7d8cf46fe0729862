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

    const scale = Math.ceil(720 / Math.max(lattice.columns, lattice.rows));
    Object.assign(this.canvas, { width: scale * lattice.columns, height: scale * lattice.rows });
    const context = this.canvas.getContext('2d');
    const hues = Uint8Array.from(atob(lattice.hues), character => character.charCodeAt(0));
    context.imageSmoothingEnabled = false;
    context.drawImage(pixels(hues, lattice), 0, 0, this.canvas.width, this.canvas.height);
    if (scale >= 22) drawArrows(context, hues, lattice.columns, scale);
    drawVortices(context, lattice, scale / lattice.stride);
  }
}

function describe({ steps, stride, staggered, vortex_count: total, vortices }) {
  const marks = vortices.length < total ? 'too many to mark' : 'white +1, black −1';
  return [
    `Spin directions after ${count(steps)} steps${staggered ? ', with one sublattice turned by π' : ''}.`,
    stride > 1 ? `One site in ${stride} is shown along each axis.` : '',
    total === 0 ? 'No vortices.' : `${count(total)} vortices (${marks}).`,
  ].join(' ');
}

function pixels(hues, { columns, rows }) {
  const image = new ImageData(columns, rows);
  image.data.fill(255);
  hues.forEach((hue, site) => image.data.set(palette[hue], 4 * site));
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

function drawArrows(context, hues, columns, scale) {
  const arrow = new Path2D('M-.3 0H.3M.12 -.13L.3 0L.12 .13');
  Object.assign(context, { strokeStyle: '#1c2530a0', lineWidth: 0.06, lineCap: 'round', lineJoin: 'round' });
  hues.forEach((hue, site) => {
    context.setTransform(scale, 0, 0, scale, scale * ((site % columns) + 0.5), scale * (Math.floor(site / columns) + 0.5));
    context.rotate((-2 * Math.PI * hue) / 256);
    context.stroke(arrow);
  });
  context.resetTransform();
}

// A plaquette's centre is the corner that its four sites share.
function drawVortices(context, { vortices }, pixelsPerSite) {
  const radius = Math.max(3.5, Math.min(9, 0.4 * pixelsPerSite));
  context.lineWidth = radius / 3;
  for (const { x, y, charge } of vortices) {
    [context.fillStyle, context.strokeStyle] = charge > 0 ? ['#fff', '#111'] : ['#111', '#fff'];
    context.beginPath();
    context.arc((x + 1) * pixelsPerSite, (y + 1) * pixelsPerSite, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
