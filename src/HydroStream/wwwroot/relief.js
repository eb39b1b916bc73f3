import { h } from './dom.js';

/**
 * Draws shaded relief as a picture that lies under the rivers.
 * @param {import('./api.js').Routes['relief'][number]} relief
 */
export function reliefLayer({ south, west, north, east, width, height, shades }) {
  const pixels = new ImageData(width, height);
  [...atob(shades)].forEach((character, cell) => {
    const shade = character.charCodeAt(0);
    pixels.data.set([shade, shade, shade, shade === 0 ? 0 : 255], 4 * cell);
  });
  const canvas = h('canvas', { width: String(width), height: String(height) });
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  const bounds = L.latLngBounds([south, west], [north, east]);
  return L.imageOverlay(canvas.toDataURL(), bounds, { className: 'relief', pane: 'tilePane' });
}
