import { Chart } from './chart.js';
import { HOUR_MS, figure, power } from './format.js';

/** @typedef {import('./api.js').Reading} Reading */

const TRUSTED = ['good', 'provisional', 'estimated'];

/** @param {{ time: string }} row */
const seconds = row => Date.parse(row.time) / 1000;

/**
 * Each hour's mean of the readings that touch it.
 * @param {Reading[]} readings
 * @param {(reading: Reading) => number | null} pick
 * @param {number[]} x
 */
function hourly(readings, pick, x) {
  /** @type {Map<number, number[]>} */
  const byHour = new Map();
  for (const reading of readings) {
    const value = pick(reading);
    if (value === null) continue;
    const first = Math.floor(Date.parse(reading.start) / HOUR_MS);
    const endMs = Date.parse(reading.end);
    for (let hour = first; hour === first || hour * HOUR_MS < endMs; hour++) {
      byHour.set(hour * 3600, [...(byHour.get(hour * 3600) ?? []), value]);
    }
  }
  return x
    .map(time => byHour.get(time))
    .map(values => (values ? values.reduce((a, b) => a + b) / values.length : null));
}

export class SiteCharts {
  power = new Chart({ unit: 'kW' });
  flow = new Chart({ unit: 'm³/s', height: 280, squareRoot: true });
  rain = new Chart({ unit: 'mm', height: 120 });
  duration = new Chart({ unit: 'm³/s', duration: true });

  /**
   * @param {import('./api.js').Site} site
   * @param {import('./api.js').Facts} facts
   * @param {{ past: import('./api.js').Past[], ahead: import('./api.js').Ahead[],
   *   readings: Reading[], metered: Reading[],
   *   rolling: import('./api.js').Duration[], whole: import('./api.js').Duration[] }} data
   */
  show(site, facts, { past, ahead, readings, metered, rolling, whole }) {
    const x = [...past, ...ahead].map(seconds);
    /** @param {(hour: import('./api.js').Past) => number | null} pick */
    const before = pick => [...past.map(pick), ...ahead.map(() => null)];
    /** @param {(hour: import('./api.js').Ahead) => number | null} pick */
    const after = pick => [...past.map(() => null), ...ahead.map(pick)];
    /**
     * @param {'flow' | 'power'} colour
     * @returns {import('./chart.js').Line[]}
     */
    const band = colour =>
      /** @type {const} */ (['p50', 'p90', 'p10']).map(level => ({
        label: level === 'p50' ? 'Forecast' : level,
        colour,
        mark: level === 'p50' ? 'dashes' : 'edge',
        values: after(hour => (colour === 'flow' ? hour[`flow_${level}_m3s`] : hour[`power_${level}_kw`])),
      }));

    const meteredKw = hourly(metered, reading => (TRUSTED.includes(reading.quality) ? reading.power_kw : null), x);
    this.power.show(
      `Power, past and forecast; now ${power(site.power_kw)}`,
      x,
      [
        { label: 'Available', colour: 'power', values: before(hour => hour.power_kw) },
        ...band('power'),
        { label: 'Metered', colour: 'ink', mark: 'dots', values: meteredKw },
      ],
      [{ label: 'capacity', value: site.capacity_kw }],
    );
    this.flow.show(
      `Flow, past and forecast; now ${figure(site.flow_m3s)} m³/s`,
      x,
      [
        { label: 'Past', colour: 'flow', values: before(hour => hour.flow_m3s) },
        ...band('flow'),
        {
          label: 'Gauge',
          colour: 'ink',
          mark: 'dots',
          values: hourly(readings, reading => (TRUSTED.includes(reading.quality) ? reading.flow_m3s : null), x),
        },
        {
          label: 'Doubtful',
          colour: 'bad',
          mark: 'dots',
          size: 8,
          values: hourly(readings, reading => (TRUSTED.includes(reading.quality) ? null : reading.flow_m3s), x),
        },
      ],
      [
        { label: 'residual', value: facts.residual_flow_m3s },
        { label: 'cut-in', value: facts.cut_in_flow_m3s },
        { label: 'rated', value: facts.rated_flow_m3s },
        { label: 'shut-down', value: facts.shutdown_flow_m3s },
      ],
    );
    this.rain.show('Precipitation, past and forecast', x, [
      {
        label: 'Past',
        colour: 'flow',
        mark: 'bars',
        values: before(hour => (hour.weather === 'bridged' ? null : hour.precipitation_mm)),
      },
      { label: 'Forecast', colour: 'soft', mark: 'bars', values: after(hour => hour.precipitation_mm) },
    ]);
    this.duration.show(
      `Duration curves; today’s flow is exceeded ${site.exceedance_pct} % of the time`,
      rolling.map(point => point.exceedance_pct),
      [
        {
          label: rolling[0]?.source === 'regional' ? 'Regional, until there is a year of history' : 'Rolling',
          colour: 'flow',
          values: rolling.map(point => point.flow_m3s || null),
        },
        { label: 'Long term', colour: 'soft', mark: 'dashes', values: whole.map(point => point.flow_m3s || null) },
        {
          label: 'Today',
          colour: 'power',
          mark: 'dots',
          size: 12,
          values: rolling.map(
            point => (point.exceedance_pct === Math.round(site.exceedance_pct) && site.flow_m3s) || null,
          ),
        },
      ],
    );

  }
}
