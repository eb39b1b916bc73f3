import { ApiError, address, get } from './api.js';
import { Chart } from './chart.js';
import { h } from './dom.js';
import { energy, when } from './format.js';
import { card, control, fill, note, table } from './parts.js';

/**
 * The day-ahead schedule and the maintenance window of a plant.
 * @param {string} site
 */
export function planning(site) {
  const chart = new Chart({ unit: 'kW', height: 150, quarters: true });
  const total = h('div');
  const windows = h('div', { id: 'windows' });
  const day = control('Day', 'day', { type: 'date' }, schedule);
  const quantile = control(
    'Level',
    'quantile',
    [
      ['p50', 'Median'],
      ['p10', 'Low (p10)'],
      ['p90', 'High (p90)'],
    ],
    schedule,
  );
  const hours = control('Hours', 'hours', { type: 'number', min: '1', value: '8' }, maintenance);
  const working = control('Between', 'working_hours', { type: 'text', placeholder: '7-17', size: '6' }, maintenance);
  const weekdays = control(
    'On',
    'weekdays',
    [
      ['false', 'Any day'],
      ['true', 'Weekdays'],
    ],
    maintenance,
  );

  /**
   * @param {HTMLElement} slot
   * @returns {(error: unknown) => void}
   */
  const explain = slot => error => {
    if (!(error instanceof ApiError)) throw error;
    fill(slot, note(error.message));
  };

  async function schedule() {
    const query = { site, quantile: quantile.input.value, ...(day.input.value && { day: day.input.value }) };
    const rows = await get('schedule', query).catch(explain(total));
    chart.element.hidden = !rows;
    if (!rows) return;
    chart.show(
      'Power in quarter hours',
      rows.map(row => Date.parse(row.start) / 1000),
      [{ label: 'Power', colour: 'power', mark: 'steps', values: rows.map(row => row.power_kw) }],
    );
    const totalKwh = rows.reduce((kwh, row) => kwh + row.power_kw / 4, 0);
    fill(
      total,
      h(
        'p',
        {},
        `${energy(totalKwh)} in ${rows.length} quarter hours from ${when(rows[0].start)}. `,
        h('a', { href: address('schedule', { ...query, format: 'csv' }) }, 'Download'),
      ),
    );
  }

  async function maintenance() {
    const rows = await get('maintenance', {
      site,
      hours: hours.input.value,
      working_hours: working.input.value,
      weekdays: weekdays.input.value,
    }).catch(explain(windows));
    if (rows)
      fill(
        windows,
        table(rows, {
          From: row => when(row.start),
          To: row => when(row.end),
          'Energy lost': row => energy(row.energy_lost_kwh),
        }),
      );
  }

  return {
    cards: [
      card('Day-ahead schedule, kW', day.label, quantile.label, chart.element, total),
      card('Best times for maintenance', hours.label, working.label, weekdays.label, windows),
    ],
    /** @param {boolean} reachesTomorrow */
    async update(reachesTomorrow) {
      if (reachesTomorrow) await Promise.all([schedule(), maintenance()]);
      else [total, windows].forEach(slot => fill(slot, note('The forecast does not cover tomorrow.')));
    },
  };
}
