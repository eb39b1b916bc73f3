import { address } from './api.js';
import { h } from './dom.js';
import { energy, figure, flow, percent } from './format.js';
import { message, note, table } from './parts.js';

/**
 * @typedef {import('./api.js').OutlookMonth} Month
 * @typedef {{ low: number, median: number, high: number, usual: number }} Amounts
 */

// The drawing's heights, in pixels. Its widths are shares, so that it follows its box.
const HEIGHT = 220;
const TOP = 22;
const BASE = 196;

/** @type {Record<string, string>} */
const BANDS = {
  fitted: 'The band includes the model’s measured error.',
  assumed: 'The model’s error is assumed, since too few of these months have been measured.',
  ungauged: 'No gauge or meter reports on this river, so the band is wide.',
};

/**
 * Shows the coming months beside the usual: a plant's energy, or a gauge's flow.
 * @param {string} site
 * @param {Month[]} months
 * @param {string | null} whyNone
 * @returns {import('./parts.js').Child[]}
 */
export function outlookView(site, months, whyNone) {
  if (months.length === 0) return [note(message(`There is no outlook: ${whyNone}.`))];

  const [first] = months;
  const isPlant = first.energy_p50_kwh !== null;
  const amounts = isPlant ? energyOf : flowOf;
  const format = isPlant ? energy : flow;
  const reasons = new Set(months.flatMap(month => sentences(month)));
  return [
    h('p', { id: 'outlook-reason' }, [...reasons].join(' ')),
    first.warning && h('p', { class: 'banner' }, `▲ ${first.warning}`),
    drawing(months, amounts, format),
    note(
      'A bar runs from low (p10) to high (p90), and should hold 8 years in 10. ' +
        `Its solid line and its figure are the median, in ${format(0).split(' ')[1]}. The dashed line is the usual.`,
    ),
    table(months, {
      Month: month => name(month, 'long'),
      'Low (p10)': month => format(amounts(month).low),
      Median: month => h('b', {}, format(amounts(month).median)),
      'High (p90)': month => format(amounts(month).high),
      Usual: month => format(amounts(month).usual),
      'Share of usual': month => shareOfUsual(amounts(month)),
      ...(isPlant && { 'Flow (usual)': month => `${flow(month.flow_p50_m3s)} (${figure(month.usual_flow_m3s)})` }),
    }),
    h(
      'p',
      { class: 'note' },
      `From today’s snow and soil, with the weather of ${first.years} past years. ${BANDS[first.band]} `,
      h('a', { href: address('outlook', { site, format: 'csv' }) }, 'Download'),
    ),
  ];
}

/** @param {Amounts} amounts */
const shareOfUsual = ({ median, usual }) => percent(usual > 0 ? median / usual : null);

/**
 * The months share most of their reason. A sentence about one month is given its name.
 * @param {Month} month
 */
const sentences = month => month.reason.replace('this month', name(month, 'long')).split(/(?<=\.) /);

/**
 * @param {Month} month
 * @param {'short' | 'long'} length
 */
function name(month, length) {
  return new Date(`${month.month}-01`).toLocaleDateString('en-GB', { timeZone: 'UTC', month: length });
}

/** @param {Month} month */
function flowOf(month) {
  return { low: month.flow_p10_m3s, median: month.flow_p50_m3s, high: month.flow_p90_m3s, usual: month.usual_flow_m3s };
}

/** @param {Month} month */
function energyOf(month) {
  return {
    low: month.energy_p10_kwh ?? 0,
    median: month.energy_p50_kwh ?? 0,
    high: month.energy_p90_kwh ?? 0,
    usual: month.usual_energy_kwh ?? 0,
  };
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, String(value)));
  element.append(...children);
  return element;
}

/**
 * @param {Month[]} months
 * @param {(month: Month) => Amounts} amounts
 * @param {(value: number) => string} format
 */
function drawing(months, amounts, format) {
  const most = Math.max(...months.map(amounts).flatMap(({ high, usual }) => [high, usual])) || 1;
  /** @param {number} value */
  const y = value => BASE - ((BASE - TOP) * value) / most;
  /** @param {number} place In months from the left edge. */
  const x = place => `${(100 * place) / months.length}%`;

  const columns = months.flatMap((month, i) => {
    const { low, median, high, usual } = amounts(month);
    return [
      shape('rect', { x: x(i + 0.25), width: x(0.5), y: y(high), height: y(low) - y(high) }),
      shape('line', { class: 'median', x1: x(i + 0.25), x2: x(i + 0.75), y1: y(median), y2: y(median) }),
      shape('line', { class: 'usual', x1: x(i + 0.1), x2: x(i + 0.9), y1: y(usual), y2: y(usual) }),
      shape('text', { x: x(i + 0.5), y: y(Math.max(high, usual)) - 7 }, format(median).split(' ')[0]),
      shape('text', { x: x(i + 0.5), y: HEIGHT - 6 }, name(month, 'short')),
    ];
  });
  const ground = shape('line', { x1: 0, x2: '100%', y1: BASE, y2: BASE });
  const label = 'Each coming month’s band beside the usual. The table below has the figures.';
  return shape('svg', { class: 'outlook', height: HEIGHT, role: 'img', 'aria-label': label }, ground, ...columns);
}
