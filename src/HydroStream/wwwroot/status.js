import { h } from './dom.js';
import { ago, when } from './format.js';
import { badge, card, fill, message, table } from './parts.js';

/** @typedef {import('./api.js').Part} Part */

/** @param {Part} part */
const isSource = part => /^(weather|gauge)\//.test(part.part);

/**
 * Turns "gauge/bridge" into "Gauge bridge".
 * @param {Part} part
 */
const nameOf = ({ part }) => part[0].toUpperCase() + part.slice(1).replace('/', ' ');

/**
 * @param {Part} a
 * @param {Part} b
 */
const failingFirst = (a, b) => Number(a.state === 'ok') - Number(b.state === 'ok');

/** @type {import('./app.js').View} */
export const status = view => async (_, parts) => {
  /** @param {boolean} sources */
  const list = sources =>
    table(parts.filter(part => isSource(part) === sources).sort(failingFirst), {
      Part: part => [part.basin, nameOf(part)].filter(Boolean).join(' · '),
      State: part => badge(part.state === 'ok' ? 'good' : 'bad', part.state),
      'Last success': part => when(part.last_success),
      'Newest data': part => (part.data_until ? `${when(part.data_until)} (${ago(part.data_until)})` : '–'),
      Notes: part =>
        message(
          [part.waiting !== null && `${part.waiting} waiting.`, part.problem, part.warnings, part.note]
            .filter(Boolean)
            .join(' ') || '–',
        ),
    });
  fill(view, h('h1', {}, 'Status'), card('Sources', list(true)), card('Stages', list(false)));
};
