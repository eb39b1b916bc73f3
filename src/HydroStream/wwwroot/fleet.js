import { get } from './api.js';
import { Chart, bandLines } from './chart.js';
import { h } from './dom.js';
import { LIMITS, chooseUnits, clock, energy, flow, percent, power, units, when } from './format.js';
import { FleetMap } from './map.js';
import { badge, card, control, fill, note, siteAddress, table, tile } from './parts.js';
import { isHeldBack, stateBadge } from './production.js';

/** @typedef {import('./api.js').Site} Site */

const ROWS = 50;

/**
 * A plant that is held back makes what its meter shows, and not what the river would give.
 * @param {Site} site
 */
const powerNow = site => (isHeldBack(site) ? site.metered_kw : site.power_kw);

/** @param {Site} site */
const isCandidate = site => site.turbines?.startsWith('candidate');

/** @param {Site} site */
const urgency = site =>
  (isHeldBack(site) ? 8 : 0) + (site.stale ? 4 : 0) + (site.open_alerts ? 2 : 0) + (site.power_kw === 0 ? 1 : 0);

/** @param {Site} site */
export function lowFlow(site) {
  if (site.band === null) return 'No forecast';
  if (site.low_flow_start === null) return 'None forecast';
  const hasBegun = Date.parse(site.low_flow_start) <= clock.nowMs;
  return hasBegun ? `Now, to ${when(site.low_flow_end)}` : `From ${when(site.low_flow_start)}`;
}

/** @param {Site} site */
const name = site =>
  h('div', {}, h('a', { href: siteAddress(site.id) }, site.name), isCandidate(site) && h('small', {}, ' candidate'));

/** @param {Site} site */
const state = site =>
  h(
    'div',
    { class: 'badges' },
    site.stale && badge('bad', 'Old data'),
    site.open_alerts > 0 && badge('warn', `${site.open_alerts} alert${site.open_alerts > 1 ? 's' : ''}`),
    stateBadge(site) ?? (site.power_kw === 0 && badge('warn', 'Stopped')),
    !site.state && urgency(site) === 0 && badge('good', 'Fine'),
  );

/** @param {Site} site */
const load = site =>
  h(
    'div',
    { class: site.stale ? 'old' : '' },
    h('b', {}, power(powerNow(site))),
    ` of ${power(site.capacity_kw)}`,
    h('meter', { max: String(site.capacity_kw || 1), value: String(powerNow(site)), 'aria-hidden': 'true' }),
    h('small', {}, isHeldBack(site) ? `The river would give ${power(site.power_kw)}` : LIMITS[site.limit ?? '']),
  );

/** @param {Site[]} plants */
function totals(plants) {
  /** @param {(site: Site) => number | null} pick */
  const sum = pick =>
    plants.some(site => pick(site) !== null) ? plants.reduce((total, site) => total + (pick(site) ?? 0), 0) : null;
  /**
   * @param {string} label
   * @param {(site: Site) => number | null} pick
   */
  const energyTile = (label, pick) => {
    const lacking = plants.filter(site => pick(site) === null).length;
    return tile(
      label,
      energy(sum(pick)),
      lacking ? `${lacking} of ${plants.length} have no forecast that far` : 'the sum of the plants’ forecasts',
    );
  };
  const now = sum(powerNow);
  const capacity = sum(site => site.capacity_kw);
  const alerts = sum(site => site.open_alerts);
  const stale = plants.filter(site => site.stale).length;
  const heldBack = plants.filter(isHeldBack).length;
  const withoutAlerts = heldBack ? badge('warn', `${heldBack} held back`) : badge('good', 'Nothing wrong');
  const alertDetail = alerts ? h('a', { href: '/alerts' }, 'See them') : withoutAlerts;
  return h(
    'div',
    { class: `tiles${stale ? ' old' : ''}` },
    tile('Power now', power(now), capacity ? `${percent((now ?? 0) / capacity)} of ${power(capacity)}` : ''),
    energyTile('Today', site => site.energy_today_kwh),
    energyTile('Tomorrow', site => site.energy_tomorrow_kwh),
    energyTile('Seven days', site => site.energy_week_kwh),
    tile('Open alerts', String(alerts ?? 0), stale ? badge('bad', `${stale} with old data`) : alertDetail),
  );
}

/**
 * @param {Chart} chart
 * @param {import('./api.js').Routes['fleet']} hours
 */
function showTotal(chart, hours) {
  /**
   * @param {string} basis
   * @param {'p10' | 'p50' | 'p90'} level
   */
  const values = (basis, level) =>
    hours.map(hour => (hour.basis === basis ? hour[`power_${level}_kw`] / units.kwPerUnit : null));
  chart.look.unit = units.power;
  chart.show(
    'The total power of the built plants, past and forecast',
    hours.map(hour => Date.parse(hour.time) / 1000),
    [
      { label: `Available, ${units.power}`, colour: 'power', values: values('past', 'p50') },
      ...bandLines('Forecast', 'power', level => values('forecast', level)),
    ],
  );
}

/** @type {import('./app.js').View} */
export function fleet(view) {
  /** @type {Site[]} */
  let sites = [];
  let rows = ROWS;
  const summary = h('div');
  const plants = h('div', { id: 'plants' });
  const gauges = h('div');
  const map = new FleetMap();
  const total = new Chart({ unit: 'kW', height: 180 });
  const totalCard = card('Total power', total.element);
  const search = control('Search', 'q', { type: 'search', placeholder: 'Name or basin' }, list);
  view.append(
    h('h1', {}, 'Fleet'),
    summary,
    totalCard,
    h(
      'div',
      { class: 'fleet' },
      h('div', {}, card('Plants', search.label, plants), card('Gauges', gauges)),
      card('Map', map.element, note('● plant   ■ gauge   ! needs attention')),
    ),
  );

  function list() {
    const words = search.input.value.toLowerCase();
    const found = sites
      .filter(site => `${site.name} ${site.id} ${site.basin}`.toLowerCase().includes(words))
      .sort((a, b) => urgency(b) - urgency(a));
    /**
     * @param {HTMLElement} slot
     * @param {string} kind
     * @param {Record<string, (site: Site) => Node | string>} columns
     */
    const fillTable = (slot, kind, columns) => {
      const all = found.filter(site => site.kind === kind);
      const more = h('button', {}, `Show more of ${all.length}`);
      more.addEventListener('click', () => {
        rows *= 4;
        list();
      });
      fill(slot, table(all.slice(0, rows), columns), all.length > rows && more);
    };
    fillTable(plants, 'site', {
      Plant: name,
      State: state,
      'Power now': load,
      Today: site => energy(site.energy_today_kwh),
      Tomorrow: site => energy(site.energy_tomorrow_kwh),
      'Seven days': site => energy(site.energy_week_kwh),
      'Next low flow (under Q95)': lowFlow,
    });
    fillTable(gauges, 'gauge', {
      Gauge: name,
      State: state,
      Flow: site => flow(site.flow_m3s),
      Exceeded: site => `${percent(site.exceedance_pct / 100)} of the time`,
    });
  }

  return async service => {
    const [stations, hours] = await Promise.all([get('sites'), get('fleet')]);
    sites = stations;
    const all = sites.filter(site => site.kind === 'site');
    const built = all.filter(site => !isCandidate(site));
    chooseUnits(all.reduce((kw, site) => kw + (site.capacity_kw ?? 0), 0));
    totalCard.hidden = hours.length === 0;
    showTotal(total, hours);
    fill(
      summary,
      sites.length
        ? totals(built.length ? built : all)
        : note('There are no results yet. The status page says how far the service has come.'),
    );
    list();
    await map.show(sites, service);
  };
}
