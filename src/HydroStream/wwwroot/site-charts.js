import { Chart, bandLines } from './chart.js';
import { HOUR_MS, flow, power } from './format.js';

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
  temperature = new Chart({ unit: '°C', height: 140 });
  snow = new Chart({ unit: 'mm', height: 140 });
  year = new Chart({ unit: 'm³/s', squareRoot: true });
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
const meteredKw = hourly(metered, reading => (TRUSTED.includes(reading.quality) ? reading.power_kw : null), x);
    this.power.show(
      `Power, past and forecast; now ${power(site.power_kw)}`,
      x,
      [
        { label: 'Available', colour: 'power', values: before(hour => hour.power_kw) },
        ...bandLines('Forecast', 'power', level => after(hour => hour[`power_${level}_kw`])),
        { label: 'Metered', colour: 'ink', mark: 'dots', values: meteredKw },
      ],
      [{ label: 'Capacity', value: site.capacity_kw }],
    );
    this.flow.show(
      `Flow, past and forecast; now ${flow(site.flow_m3s)}`,
      x,
      [
        { label: 'Past', colour: 'flow', values: before(hour => hour.flow_m3s) },
        ...bandLines('Forecast', 'flow', level => after(hour => hour[`flow_${level}_m3s`])),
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
        { label: 'Residual flow', value: facts.residual_flow_m3s },
        { label: 'cut-in', value: facts.cut_in_flow_m3s },
        { label: 'full load', value: facts.rated_flow_m3s },
        { label: 'flood stop', value: facts.shutdown_flow_m3s },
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
          label: rolling[0]?.source === 'regional' ? 'Regional, until there is a year of history' : 'Recent years',
          colour: 'flow',
          values: rolling.map(point => point.flow_m3s || null),
        },
        { label: 'Whole record', colour: 'soft', mark: 'dashes', values: whole.map(point => point.flow_m3s || null) },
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

  /** @param {import('./api.js').Routes['catchment']} hours */
  showCatchment(hours) {
    /**
     * @param {'temperature_c' | 'snow_mm'} column
     * @param {string} colour
     * @returns {import('./chart.js').Line[]}
     */
    const lines = (column, colour) => [
      { label: 'Past', colour, values: hours.map(hour => (hour.basis === 'past' ? hour[column] : null)) },
      {
        label: 'Forecast',
        colour,
        mark: 'dashes',
        values: hours.map(hour => (hour.basis === 'past' ? null : hour[column])),
      },
    ];
    const x = hours.map(seconds);
    this.temperature.show('Temperature, past and forecast', x, lines('temperature_c', 'power'));
    this.snow.show('Snowpack, past and forecast', x, lines('snow_mm', 'flow'));
  }

  /** @param {import('./api.js').Routes['year']} days */
  showYear(days) {
    this.year.show('Daily flow over twelve months, beside its usual range', days.map(seconds), [
      ...bandLines('Usual', 'soft', level => days.map(day => day[`usual_${level}_m3s`])),
      { label: 'This year', colour: 'flow', values: days.map(day => day.flow_m3s) },
    ]);
  }
}
