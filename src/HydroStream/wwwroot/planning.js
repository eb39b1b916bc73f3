import { ApiError, address, get } from './api.js';
import { Chart } from './chart.js';
import { h } from './dom.js';
import { clock, energy, money, when } from './format.js';
import { card, control, fill, message, note, table } from './parts.js';

/**
 * Empty without prices.
 * @param {import('./api.js').Quarter[]} rows
 */
function earnings(rows) {
  if (!rows.some(row => typeof row.revenue_eur === 'number')) return '';
  const revenueEur = rows.reduce((eur, row) => eur + (row.revenue_eur ?? 0), 0);
  const gainEur = Math.round(rows.reduce((eur, row) => eur + (row.gain_eur ?? 0), 0));
  if (gainEur === 0) return `It earns ${money(revenueEur)}. `;
  const difference = gainEur > 0 ? `${money(gainEur)} more` : `${money(-gainEur)} less, as it keeps water for later,`;
  return `It earns ${money(revenueEur)}, which is ${difference} than running with the river. `;
}

/**
 * The day-ahead schedule and the maintenance window of a plant.
 * @param {string} site
 */
export function planning(site) {
  const chart = new Chart({ unit: 'kW', height: 150, quarters: true });
  const prices = new Chart({ unit: 'EUR/MWh', height: 110, quarters: true });
  const pond = new Chart({ unit: 'm³', height: 110, quarters: true });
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
    fill(slot, note(message(error.message)));
  };

  async function schedule() {
    const query = { site, quantile: quantile.input.value, ...(day.input.value && { day: day.input.value }) };
    const rows = await get('schedule', query).catch(explain(total));
    chart.element.hidden = !rows;
    prices.element.hidden = !rows?.some(row => typeof row.price_eur_mwh === 'number');
    pond.element.hidden = !rows?.some(row => typeof row.pond_m3 === 'number');
    if (!rows) return;
    const x = rows.map(row => Date.parse(row.start) / 1000);
    /** @param {(row: import('./api.js').Quarter) => number | null | undefined} pick */
    const values = pick => rows.map(row => pick(row) ?? null);
    chart.show('Power in quarter hours', x, [
      { label: 'With the river', colour: 'soft', mark: 'dashes', values: values(row => row.available_kw) },
      { label: 'Scheduled, kW', colour: 'power', mark: 'steps', values: values(row => row.power_kw) },
    ]);
    prices.show('The price in each quarter hour', x, [
      { label: 'Price, EUR/MWh', colour: 'ink', mark: 'steps', values: values(row => row.price_eur_mwh) },
    ]);
    pond.show('The water in the pond', x, [{ label: 'Pond, m³', colour: 'flow', values: values(row => row.pond_m3) }]);
    const totalKwh = rows.reduce((kwh, row) => kwh + row.power_kw / 4, 0);
    fill(
      total,
      h(
        'p',
        {},
        `${energy(totalKwh)} in ${rows.length} quarter hours from ${when(rows[0].start)}. `,
        earnings(rows),
        h('a', { href: address('schedule', { ...query, format: 'csv' }) }, 'Download'),
        ' · ',
        h('a', { href: address('schedule', { ...query, timezone: clock.zone, format: 'xlsx' }) }, 'As xlsx'),
      ),
      rows.some(row => row.price_basis === 'profile') &&
        note('Some of these prices are not known yet. Each is the mean of its hour over the last two weeks of prices.'),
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
          ...(rows[0].revenue_lost_eur !== null && { 'Money lost': row => money(row.revenue_lost_eur) }),
        }),
      );
  }

  return {
    cards: [
      card('Day-ahead schedule', day.label, quantile.label, chart.element, prices.element, pond.element, total),
      card('Best times for maintenance', hours.label, working.label, weekdays.label, windows),
    ],
    /** @param {boolean} reachesTomorrow */
    async update(reachesTomorrow) {
      if (reachesTomorrow) await Promise.all([schedule(), maintenance()]);
      else [total, windows].forEach(slot => fill(slot, note('The forecast does not cover tomorrow.')));
    },
  };
}
