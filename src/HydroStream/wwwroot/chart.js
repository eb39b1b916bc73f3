import { h } from './dom.js';
import { clock, figure, local, when } from './format.js';

/**
 * @typedef {(number | null)[]} Values
 * @typedef {{ label: string, colour: string, values: Values,
 *   mark?: 'dashes' | 'dots' | 'bars' | 'steps' | 'edge', size?: number }} Line
 *   Two lines marked `edge`, the upper first, enclose a band.
 * @typedef {{ label: string, value: number | null }} Level
 */

const SECONDS_PER_DAY = 86_400;

// uPlot's codes for the `distr` of a scale.
const LOG_SCALE = 3;
const CUSTOM_SCALE = 100;

/** @type {Record<string, number>} */
const LINE_WIDTHS = { bars: 0, edge: 1 };

/** @param {string} name */
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/**
 * Round values about evenly spaced on a square-root scale.
 * @param {number} most
 */
const squareRootTicks = most =>
  [0, 0.05, 0.2, 0.45, 0.8].map(share => Number((share * most).toPrecision(1))).filter(value => value <= most);

/** A chart that follows its box and the colour scheme. */
export class Chart {
  element = h('div', { class: 'chart', role: 'img' });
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
    this.element.setAttribute('aria-label', summary);
    this.element.dataset.points = String(shown.flatMap(line => line.values).filter(value => value !== null).length);
    this.#draw = () => {
      const old = this.#plot;
      this.#plot = new uPlot(this.#options(shown, levels), [x, ...shown.map(line => line.values)], this.element);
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
    const { unit, height = 220, duration, quarters, squareRoot } = this.look;
    return {
      width: this.element.clientWidth,
      height,
      tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), clock.zone),
      cursor: { y: false, drag: { x: false }, sync: duration || quarters ? undefined : { key: 'time' } },
      scales: { x: { time: !duration }, y: yScale(duration, squareRoot) },
      axes: [xAxis(duration, quarters), yAxis(squareRoot)],
      bands: bands(lines),
      series: [xSeries(duration), ...lines.map(line => series(line, unit))],
      hooks: { draw: [plot => annotate(plot, levels, !duration)] },
    };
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
    range: (_, least, most) => [Math.min(1.1 * least, 0), Math.max(1.1 * most, 0) || 1],
    ...(squareRoot && { distr: CUSTOM_SCALE, fwd: value => Math.sqrt(Math.max(value, 0)), bwd: root => root * root }),
  };
}

function axisStyle() {
  return { stroke: colour('soft'), grid: { stroke: colour('line'), width: 1 }, ticks: { show: false } };
}

/**
 * @param {boolean} [duration]
 * @param {boolean} [quarters]
 * @returns {import('uplot').Axis}
 */
function xAxis(duration, quarters) {
  return {
    ...axisStyle(),
    size: 28,
    space: 64,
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
  return local(ms, { day: 'numeric', month: 'short' });
}

/**
 * @param {boolean} [squareRoot]
 * @returns {import('uplot').Axis}
 */
function yAxis(squareRoot) {
  return {
    ...axisStyle(),
    size: 52,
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
 * @param {boolean} [duration]
 * @returns {import('uplot').Series}
 */
function xSeries(duration) {
  /** @param {number} x */
  const describe = x => (duration ? `${x} % of the time` : when(x * 1000));
  return { label: duration ? 'Exceeded' : 'Time', value: (_, value) => (value === null ? '' : describe(value)) };
}

/**
 * @param {Line} line
 * @param {string} unit
 * @returns {import('uplot').Series}
 */
function series({ label, colour: name, mark, size = 4 }, unit) {
  const stroke = colour(name);
  return {
    label,
    stroke: mark === 'edge' ? `${stroke}66` : stroke,
    width: LINE_WIDTHS[mark ?? ''] ?? 2,
    fill: mark === 'bars' ? stroke : undefined,
    dash: mark === 'dashes' ? [7, 4] : undefined,
    paths: pathBuilder(mark),
    points: { show: mark === 'dots', size, width: 0, fill: stroke },
    value: (_, value) => (value === null ? '' : `${figure(value)} ${unit}`),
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
 * Draws the named levels and the "now" line.
 * @param {import('uplot')} plot
 * @param {Level[]} levels
 * @param {boolean} timed
 */
function annotate(plot, levels, timed) {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio;
  /**
   * @param {number[]} ends
   * @param {string} label
   * @param {number} x
   * @param {number} y
   */
  const rule = ([x0, y0, x1, y1], label, x, y) => {
    ctx.stroke(new Path2D(`M${x0} ${y0}L${x1} ${y1}`));
    ctx.fillText(label, x, y);
  };
  ctx.save();
  Object.assign(ctx, {
    strokeStyle: colour('soft'),
    fillStyle: colour('ink'),
    lineWidth: px,
    textAlign: 'left',
    textBaseline: 'bottom',
    font: `${11 * px}px system-ui`,
  });
  const now = plot.valToPos(clock.nowMs / 1000, 'x', true);
  const isNowInView = now >= bbox.left && now <= bbox.left + bbox.width + 20 * px;
  if (timed && isNowInView) rule([now, bbox.top, now, bbox.top + bbox.height], 'now', now - 10 * px, bbox.top);
  ctx.setLineDash([2 * px, 3 * px]);

  // Labels stand side by side, since levels may lie too close to stack.
  let left = bbox.left + 4 * px;
  for (const { label, value } of levels) {
    const y = plot.valToPos(value ?? 0, 'y', true);
    const text = `${label} ${figure(value)}`;
    if (value && y >= bbox.top) {
      rule([bbox.left, y, bbox.left + bbox.width, y], text, left, y - px);
      left += ctx.measureText(text).width + 8 * px;
    }
  }
  ctx.restore();
}
