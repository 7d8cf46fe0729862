// Says where the sites and bonds of an answer of /api/lattice go on the canvas. The module has no state.
//
// A layout has, in pixels:
//   width, height        of the canvas
//   hasTiles             whether cells are drawn as tiles, in place of discs and bonds
//   siteSpacing          how far a site typically lies from the nearest other
//   discRadius, arrowScale
//   pixelOfSite(site)    the centre of a site
//   bondEnds()           both ends of each bond that is there
// and for a lattice of cells also `scale` and pixelAt(column, row, offset).

// In pixels of the canvas: its least longer side, and the distance between sites from which discs are large enough to see.
const canvasSide = 720;
const leastSpacingForDiscs = 7;
const leastRadius = 2.5;
const largestRadiusInNetwork = 40;

// In distances between sites. Discs are smaller where it must be seen which bonds there are.
const wideRadius = 0.42;
const narrowRadius = 0.33;
const margin = 0.75;

export const decodeBase64 = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));

export const layOut = lattice => (lattice.network ? layOutNetwork(lattice.network) : layOutCells(lattice));

/** The lower corner and the extents of the smallest box that holds the places, with a border round them. */
function boxAround(places, border) {
  const [xs, ys] = [0, 1].map(axis => places.map(place => place[axis]));
  const left = Math.min(...xs) - border;
  const top = Math.min(...ys) - border;
  return { left, top, extentX: Math.max(...xs) + border - left, extentY: Math.max(...ys) + border - top };
}

function layOutNetwork({ places, bonds, spacing }) {
  const { left, top, extentX, extentY } = boxAround(places, margin * spacing);
  const scale = canvasSide / Math.max(extentX, extentY);
  const pixelOfSite = site => [scale * (places[site][0] - left), scale * (places[site][1] - top)];
  const discRadius = Math.max(leastRadius, Math.min(largestRadiusInNetwork, narrowRadius * scale * spacing));
  return {
    width: Math.ceil(scale * extentX),
    height: Math.ceil(scale * extentY),
    hasTiles: false,
    siteSpacing: scale * spacing,
    discRadius,
    arrowScale: discRadius / wideRadius,
    pixelOfSite,
    bondEnds: () => bonds.map(ends => ends.map(pixelOfSite)),
  };
}

/** A whole square grid fills the canvas with tiles. Any other lattice gets a margin for its discs. */
function layOutCells({ columns, rows, cell, present_bonds: presentBonds }) {
  // The cell's edges. The first one is horizontal, and has the length 1.
  const [, [edge2X, edge2Y]] = cell.vectors;
  const isSquareGrid = cell.sites.length === 1 && edge2X === 0 && cell.bonds.length <= 2 && !presentBonds;
  const placeAt = (column, row, [offsetX, offsetY]) => [column + row * edge2X + offsetX, row * edge2Y + offsetY];

  // A tile is centred on its cell's corner, and has a whole number of pixels.
  const corners = reach => [-reach, columns - 1 + reach].flatMap(column => [[column, -reach], [column, rows - 1 + reach]]);
  const tileCorners = corners(0.5).map(([column, row]) => placeAt(column, row, [0, 0]));
  const offsets = [...cell.sites, ...cell.faces];
  const outerPlaces = corners(0).flatMap(([column, row]) => offsets.map(offset => placeAt(column, row, offset)));
  const box = isSquareGrid ? boxAround(tileCorners, 0) : boxAround(outerPlaces, margin * cell.spacing);
  const fittingScale = canvasSide / Math.max(box.extentX, box.extentY);
  const scale = isSquareGrid && fittingScale > 1 ? Math.ceil(fittingScale) : fittingScale;
  const siteSpacing = scale * cell.spacing;

  /** The pixel of a place that is given by its cell and its offset within that. */
  function pixelAt(column, row, offset) {
    const [x, y] = placeAt(column, row, offset);
    return [scale * (x - box.left), scale * (y - box.top)];
  }

  function pixelOfSite(site) {
    const rowOfSites = Math.floor(site / columns);
    const row = Math.floor(rowOfSites / cell.sites.length);
    const offset = isSquareGrid ? [0, 0] : cell.sites[rowOfSites % cell.sites.length];
    return pixelAt(site % columns, row, offset);
  }

  function* bondEnds() {
    const present = presentBonds ? decodeBase64(presentBonds) : null;
    for (let cellNumber = 0; cellNumber < columns * rows; cellNumber++) {
      const column = cellNumber % columns;
      const row = Math.floor(cellNumber / columns);
      for (const [bond, [fromX, fromY, toX, toY]] of cell.bonds.entries()) {
        if (present && !present[cellNumber * cell.bonds.length + bond]) continue;
        yield [pixelAt(column, row, [fromX, fromY]), pixelAt(column, row, [toX, toY])];
      }
    }
  }

  const radius = presentBonds ? narrowRadius : wideRadius;
  return {
    width: Math.max(1, Math.round(scale * box.extentX)),
    height: Math.max(1, Math.round(scale * box.extentY)),
    hasTiles: isSquareGrid || siteSpacing < leastSpacingForDiscs,
    siteSpacing,
    discRadius: radius * siteSpacing,
    arrowScale: (radius / wideRadius) * siteSpacing,
    pixelOfSite,
    bondEnds,
    scale,
    pixelAt,
  };
}
