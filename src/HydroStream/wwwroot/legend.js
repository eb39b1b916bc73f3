import { h } from './dom.js';
import { figure } from './format.js';

/** @typedef {import('./chart.js').Line} Line */

/** Names a chart's lines, and gives their values under the pointer. */
export class Legend {
  #entries = h('ul', { class: 'legend' });
  #readout = h('p', { class: 'readout' });
  element = h('div', {}, this.#entries, this.#readout);

  /**
   * Levels are named here and not on the chart, where they may lie too close together for their names.
   * @param {Line[]} lines
   * @param {import('./chart.js').Level[]} levels
   */
  show(lines, levels) {
    const firstEdge = lines.find(line => line.mark === 'edge');
    const named = lines.filter(line => line.mark !== 'edge' || line === firstEdge);
    const entries = named.map(line => entry(line.bandLabel ?? line.label, line.colour, line.mark ?? 'solid'));
    const levelNames = levels.map(level => `${level.label} ${figure(level.value)}`).join(', ');
    this.#entries.replaceChildren(...entries, ...(levelNames ? [entry(levelNames, 'soft', 'level')] : []));
  }

  /**
   * @param {string} place The time or the share that the pointer is at.
   * @param {Line[]} lines
   * @param {number} index
   * @param {string} unit
   */
  read(place, lines, index, unit) {
    const present = lines.filter(line => line.values[index] !== null);
    const values = present.map(line => `${line.label.split(',')[0]} ${figure(line.values[index])} ${unit}`);
    this.#readout.textContent = [place, ...values].join(' · ');
  }

  clear() {
    this.#readout.textContent = '';
  }
}

/**
 * @param {string} label
 * @param {string} colour
 * @param {string} mark
 */
function entry(label, colour, mark) {
  const swatch = h('span', { class: `swatch ${mark}` });
  swatch.style.color = `var(--${colour})`;
  return h('li', {}, swatch, label);
}
