import { h } from './dom.js';
import { clock, figure, local, when } from './format.js';
import { Legend } from './legend.js';

/**
 * @typedef {(number | null)[]} Values
 * @typedef {{ label: string, colour: string, values: Values,
 *   mark?: 'dashes' | 'dots' | 'bars' | 'steps' | 'edge', size?: number, bandLabel?: string }} Line
 *   Two lines marked `edge`, the upper first, enclose a band, which the first one's `bandLabel` names.
 * @typedef {{ label: string, value: number | null }} Level
 */

const SECONDS_PER_DAY = 86_400;

/** A scale reaches this many times its highest value. */
const HEADROOM = 1.1;

// uPlot's codes for the `distr` of a scale.
const LOG_SCALE = 3;
const CUSTOM_SCALE = 100;

/** @type {Record<string, number>} */
const LINE_WIDTHS = { bars: 0, edge: 1 };

/** @param {string} name */
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Text grows on a large screen, and charts grow with it. */
const zoom = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;

/**
 * Round values about evenly spaced on a square-root scale.
 * @param {number} most
 */
const squareRootTicks = most =>
  [0, 0.05, 0.2, 0.45, 0.8].map(share => Number((share * most).toPrecision(1))).filter(value => value <= most);

/**
 * A median with the band from p10 to p90 around it.
 * @param {string} label
 * @param {string} colour
 * @param {(level: 'p10' | 'p50' | 'p90') => Values} valuesAt
 * @returns {Line[]}
 */
export const bandLines = (label, colour, valuesAt) => [
  { label, colour, mark: 'dashes', values: valuesAt('p50') },
  { label: 'High', colour, mark: 'edge', values: valuesAt('p90'), bandLabel: 'Range in 8 of 10 cases' },
  { label: 'Low', colour, mark: 'edge', values: valuesAt('p10') },
];

/** A chart that follows its box and the colour scheme. */
export class Chart {
  #picture = h('div', { role: 'img', 'aria-label': 'An empty chart' });
  #legend = new Legend();
  element = h('div', { class: 'chart' }, this.#picture, this.#legend.element);
  /** @type {import('uplot') | null} */
  #plot = null;
  #draw = () => {};

  /**
   * @param {{ unit: string, height?: number, duration?: boolean, quarters?: boolean, squareRoot?: boolean }} look
   * A square-root scale keeps low flows readable beside a flood.
   */
  constructor(look) {
    this.look = look;
    let width = 0;
    new ResizeObserver(() => {
      if (width === this.element.clientWidth) return;
      width = this.element.clientWidth;
      requestAnimationFrame(() => this.#draw());
    }).observe(this.element);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#draw());
  }

  /**
   * @param {string} summary For those who cannot see it.
   * @param {number[]} x
   * @param {Line[]} lines
   * @param {Level[]} levels
   */
  show(summary, x, lines, levels = []) {
    const shown = lines.filter(line => line.values.some(value => value !== null));
    const values = shown.flatMap(line => line.values).filter(value => value !== null);
    const top = HEADROOM * values.reduce((most, value) => Math.max(most, value), 0);
    const levelsInView = levels.filter(level => level.value && level.value <= top);
    this.#picture.setAttribute('aria-label', summary);
    this.element.dataset.points = String(values.length);
    this.#legend.show(shown, levelsInView);
    this.#draw = () => {
      const old = this.#plot;
      this.#plot = new uPlot(this.#options(shown, levelsInView), [x, ...shown.map(line => line.values)], this.#picture);
      old?.destroy();
    };
    this.#draw();
  }

  /**
   * @param {Line[]} lines
   * @param {Level[]} levels
   * @returns {import('uplot').Options}
   */
  #options(lines, levels) {
    const { height = 220, duration, quarters, squareRoot } = this.look;
    return {
      width: this.element.clientWidth,
      height: height * zoom(),
      padding: [16 * zoom(), 30 * zoom(), 0, 0],
      tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), clock.zone),
      cursor: { y: false, drag: { x: false }, sync: duration || quarters ? undefined : { key: 'time' } },
      legend: { show: false },
      scales: { x: { time: !duration }, y: yScale(duration, squareRoot) },
      axes: [xAxis(duration, quarters), yAxis(squareRoot)],
      bands: bands(lines),
      series: [{}, ...lines.map(series)],
      hooks: { draw: [plot => annotate(plot, levels, !duration)], setCursor: [plot => this.#read(plot, lines)] },
    };
  }

  /**
   * @param {import('uplot')} plot
   * @param {Line[]} lines
   */
  #read({ cursor: { idx: index }, data: [x] }, lines) {
    if (typeof index !== 'number') return this.#legend.clear();
    const place = this.look.duration ? `Exceeded ${x[index]} % of the time` : when(x[index] * 1000);
    this.#legend.read(place, lines, index, this.look.unit);
  }
}

/**
 * A duration curve has a logarithmic scale. Other charts include zero.
 * @param {boolean} [duration]
 * @param {boolean} [squareRoot]
 * @returns {import('uplot').Scale}
 */
function yScale(duration, squareRoot) {
  if (duration) return { distr: LOG_SCALE, range: (_, least, most) => [least / 1.2, most * 1.2] };
  return {
    range: (_, least, most) => [Math.min(HEADROOM * least, 0), Math.max(HEADROOM * most, 0) || 1],
    ...(squareRoot && { distr: CUSTOM_SCALE, fwd: value => Math.sqrt(Math.max(value, 0)), bwd: root => root * root }),
  };
}

function axisStyle() {
  const grid = { stroke: colour('line'), width: 1 };
  return { stroke: colour('soft'), font: `${Math.round(12 * zoom())}px system-ui`, grid, ticks: { show: false } };
}

/**
 * @param {boolean} [duration]
 * @param {boolean} [quarters]
 * @returns {import('uplot').Axis}
 */
function xAxis(duration, quarters) {
  return {
    ...axisStyle(),
    size: 28 * zoom(),
    space: 72 * zoom(),
    values: (_, ticks, __, ___, step) =>
      ticks.map(value => (duration ? `${value} %` : timeLabel(value, step, quarters))),
  };
}

/**
 * @param {number} seconds
 * @param {number} stepSeconds The time between two ticks.
 * @param {boolean} [quarters]
 */
function timeLabel(seconds, stepSeconds, quarters) {
  const ms = seconds * 1000;
  if (quarters) return local(ms, { timeStyle: 'short' });
  if (stepSeconds < SECONDS_PER_DAY) return local(ms, { weekday: 'short', hour: '2-digit', minute: '2-digit' });
  if (stepSeconds >= 28 * SECONDS_PER_DAY) return local(ms, { month: 'short' });
  return local(ms, { day: 'numeric', month: 'short' });
}

/**
 * @param {boolean} [squareRoot]
 * @returns {import('uplot').Axis}
 */
function yAxis(squareRoot) {
  return {
    ...axisStyle(),
    size: 52 * zoom(),
    space: 26 * zoom(),
    ...(squareRoot && { splits: (_, __, ___, most) => squareRootTicks(most), filter: (_, ticks) => ticks }),
    values: (_, ticks) => ticks.map(value => (value === null ? '' : figure(value))),
  };
}

/**
 * Shades the space between the two lines marked `edge`, if there are any.
 * @param {Line[]} lines
 * @returns {import('uplot').Band[]}
 */
function bands(lines) {
  const upperLine = lines.findIndex(line => line.mark === 'edge');
  if (upperLine < 0) return [];
  const lowerLine = upperLine + 1;

  // uPlot's series 0 is the x values, so each line's series has the next number.
  return [{ series: [upperLine + 1, lowerLine + 1], fill: `${colour(lines[lowerLine].colour)}38` }];
}

/**
 * @param {Line} line
 * @returns {import('uplot').Series}
 */
function series({ label, colour: name, mark, size = 4 }) {
  const stroke = colour(name);
  return {
    label,
    stroke: mark === 'edge' ? `${stroke}66` : stroke,
    width: LINE_WIDTHS[mark ?? ''] ?? 2,
    fill: mark === 'bars' ? stroke : undefined,
    dash: mark === 'dashes' ? [7, 4] : undefined,
    paths: pathBuilder(mark),
    points: { show: mark === 'dots', size, width: 0, fill: stroke },
  };
}

/** @param {Line['mark']} mark */
function pathBuilder(mark) {
  if (mark === 'dots') return () => null;
  if (mark === 'bars') return uPlot.paths.bars?.({ size: [1], align: 1 });
  if (mark === 'steps') return uPlot.paths.stepped?.({ align: 1 });
  return undefined;
}

/**
 * Draws the levels and the "now" line.
 * @param {import('uplot')} plot
 * @param {Level[]} levels
 * @param {boolean} timed
 */
function annotate(plot, levels, timed) {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio * zoom();
  ctx.save();
  Object.assign(ctx, {
    strokeStyle: colour('soft'),
    fillStyle: colour('ink'),
    lineWidth: devicePixelRatio,
    textAlign: 'center',
    textBaseline: 'bottom',
    font: `${11 * px}px system-ui`,
  });
  const now = plot.valToPos(clock.nowMs / 1000, 'x', true);
  if (timed && now >= bbox.left && now <= bbox.left + bbox.width + 15 * px) {
    ctx.stroke(new Path2D(`M${now} ${bbox.top}v${bbox.height}`));
    ctx.fillText('now', now, bbox.top);
  }
  ctx.setLineDash([2 * px, 3 * px]);
  for (const { value } of levels) {
    ctx.stroke(new Path2D(`M${bbox.left} ${plot.valToPos(value ?? 0, 'y', true)}h${bbox.width}`));
  }
  ctx.restore();
}
