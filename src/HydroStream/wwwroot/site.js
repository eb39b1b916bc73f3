import { alertTable } from './alerts.js';
import { ApiError, address, get } from './api.js';
import { changeView, fetchYesterdays } from './change.js';
import { h } from './dom.js';
import { lowFlow } from './fleet.js';
import { HOUR_MS, LIMITS, ago, chooseUnits, energy, figure, flow, percent, when } from './format.js';
import { outlookView } from './outlook.js';
import { card, control, fill, message, note, table, tile } from './parts.js';
import { planning } from './planning.js';
import { heldBackBanner, lossView } from './production.js';
import { SiteCharts } from './site-charts.js';
import { skillView } from './skill.js';
import { summary } from './summary.js';

/**
 * @param {HTMLElement} view
 * @param {string} id
 */
export function site(view, id = new URLSearchParams(location.search).get('id') ?? '') {
const head = h('div');
  const limits = h('div');
  const days = h('div');
  const season = h('div');
  const skill = h('div');
  const lost = h('div');
  const change = h('div', { id: 'change' });
  const usualYears = h('div');
  const charts = new SiteCharts();
  const plan = planning(id);
  const span = control(
    'Past',
    'days',
    [
      ['7', '7 days'],
      ['30', '30 days'],
      ['365', 'A year'],
    ],
    () => update(),
  );
  const powerCard = card('Power, kW', charts.power.element);
  const lossCard = card('What the plant lost in these days', lost);
  const ofPlant = h(
    'div',
    { class: 'columns' },
    card('Energy by day', days),
    card('What limits output', limits),
    ...plan.cards,
  );
  /**
   * @param {string} report
   * @param {string} text
   * @param {string} format
   */
  const download = (report, text, format = 'csv') => h('a', { href: address(report, { site: id, format }) }, text);
  view.append(
    head,
    powerCard,
    h('div', { class: 'columns' }, card('What has changed since yesterday', change), lossCard),
    card('Flow, m³/s', span.label, charts.flow.element),
    card('Rain and snow on the catchment, mm an hour', charts.rain.element),
    h(
      'div',
      { class: 'columns' },
      card('Temperature, °C', charts.temperature.element),
      card('Snowpack, mm of water', charts.snow.element),
    ),
    ofPlant,
    card('This year’s flow and the usual, m³/s', charts.year.element, usualYears),
    card('The coming months', season),
    card('How good the forecasts of the last 30 days were', skill),
    card('Flow duration, m³/s', charts.duration.element),
    card(
      'Downloads',
      h(
        'p',
        { class: 'links' },
        download('forecast', 'Forecast'),
        download('history', 'Hourly history'),
        download('history', 'History as Parquet', 'parquet'),
        download('duration', 'Duration curve'),
        download('spells', 'Low-flow spells'),
        h('a', { href: address('low-flow.ics', { site: id }) }, 'Low-flow calendar'),
      ),
    ),
  );

  async function update() {
    const here = (await get('sites')).find(site => site.id === id);
    if (!here) throw new ApiError(404, `There is no site “${id}”, or it has no results yet.`);
    const reports = await fetchReports(here, Number(span.input.value || 7));
    const { facts, series, scores, alerts, daily, losses, catchment, year, yesterdays } = reports;
    const isPlant = here.kind === 'site';

    chooseUnits(here.capacity_kw ?? 0);
    document.title = `${here.name} · HydroStream`;
    powerCard.hidden = !isPlant;
    ofPlant.hidden = !isPlant;
    view.classList.toggle('stale', here.stale !== null);
    const openAlerts = here.open_alerts > 0 && card('Open alerts', alertTable(alerts, true));
    fill(head, ...heading(here, facts, series.ahead), openAlerts);
    charts.show(here, facts, series);
    charts.showCatchment(catchment);
    charts.showYear(year);
    fill(usualYears, usualYearsNote(year));
    fill(change, ...changeView(series.past, series.ahead, yesterdays));
    lossCard.hidden = !facts.metered;
    fill(lost, ...lossView(id, losses));
    fill(days, dailyEnergyTable(daily));
    fill(limits, limitTable(series.ahead));
    fill(skill, ...skillView(scores, Boolean(facts.gauge) || facts.metered));
    const months = facts.why_no_outlook ? [] : await get('outlook', { site: id });
    fill(season, ...outlookView(id, months, facts.why_no_outlook));
    if (isPlant) await plan.update(here.energy_tomorrow_kwh !== null);
  }
  return update;
}

/**
 * Fetches all that the view shows of one site or gauge.
 * @param {import('./api.js').Site} site
 * @param {number} pastDays
 */
async function fetchReports(site, pastDays) {
  const { id } = site;
  const spanMs = pastDays * 24 * HOUR_MS;
  const query = { site: id, from: new Date(Date.parse(site.time) - spanMs).toISOString() };
  const facts = await get('site', { id });
  const isPlant = site.kind === 'site';
  const [past, ahead, readings, metered, rolling, whole, scores, alerts, daily, losses] = await Promise.all([
    get('history', query),
    site.band ? get('forecast', { site: id }) : [],
    facts.gauge ? get('readings', { ...query, site: facts.gauge }) : [],
    facts.metered ? get('readings', query) : [],
    get('duration', { site: id }),
    get('duration', { site: id, period: 'all' }),
    get('skill', { site: id }),
    get('alerts', { site: id }),
    site.band && isPlant ? get('energy', { site: id }) : [],
    facts.metered ? get('losses', query) : [],
  ]);
  const [catchment, year, yesterdays] = await Promise.all([
    get('catchment', query),
    get('year', { site: id }),
    fetchYesterdays(id, facts),
  ]);
  const series = { past, ahead, readings, metered, rolling, whole };
  return { facts, series, scores, alerts, daily, losses, catchment, year, yesterdays };
}

/** @param {import('./api.js').Routes['year']} days */
function usualYearsNote(days) {
  const years = Math.max(...days.map(day => day.years));
  if (years === 0) return note('There is no earlier year to compare with yet.');
  const earlier = years === 1 ? 'one earlier year' : `${years} earlier years`;
  return note(`The usual is that of the same two weeks in ${earlier}.`);
}

/**
 * Lists whole days only. A day has 23 hours when the clocks go forward.
 * @param {import('./api.js').Routes['energy']} daily
 */
function dailyEnergyTable(daily) {
  return table(
    daily.filter(day => day.hours >= 23),
    {
      Day: day =>
        new Date(day.day).toLocaleDateString('en-GB', {
          timeZone: 'UTC',
          weekday: 'short',
          day: 'numeric',
          month: 'short',
        }),
      'Low (p10)': day => energy(day.energy_p10_kwh),
      Median: day => h('b', {}, energy(day.energy_p50_kwh)),
      'High (p90)': day => energy(day.energy_p90_kwh),
    },
    'There is no forecast.',
  );
}

/**
 * Lists the first hours at which the limit on output changes.
 * @param {import('./api.js').Ahead[]} ahead
 */
function limitTable(ahead) {
  return table(
    ahead.filter((hour, i) => hour.limit !== ahead[i - 1]?.limit).slice(0, 10),
    {
      From: hour => when(hour.time),
      'At the median flow': hour => LIMITS[hour.limit ?? ''],
    },
    'There is no forecast.',
  );
}

/**
 * @param {import('./api.js').Site} site
 * @param {import('./api.js').Facts} facts
 * @param {import('./api.js').Ahead[]} ahead
 */
function heading(site, facts, ahead) {
  const isPlant = site.kind === 'site';
  const about = [`${figure(site.area_km2)} km²`, isPlant && `${figure(facts.head_m)} m head`, site.turbines ?? 'gauge']
    .filter(Boolean)
    .join(' · ');
const withoutLowFlow = site.band ? 'No' : '–';
  const lowFlowName = site.low_flow_name ? ` (${site.low_flow_name})` : '';
  const lowFlowTitle = `Flow below ${figure(site.low_flow_m3s)} m³/s${lowFlowName}`;
  return [
    h('h1', {}, site.name, h('small', {}, ` ${about}`)),
    site.stale &&
      h(
        'p',
        { class: 'banner bad' },
        message(`✕ Old data. ${site.stale}. The last hour is from ${ago(site.time)}. `),
        h('a', { href: '/status' }, 'See why'),
      ),
    heldBackBanner(site),
    summary(site, facts, ahead),
    h(
      'div',
      { class: `tiles${site.stale ? ' old' : ''}` },
      tile('Flow now', flow(site.flow_m3s), `The river has more ${percent(site.exceedance_pct / 100)} of the time`),
      isPlant && tile('Available today', energy(site.energy_today_kwh), 'so far and still to come'),
      tile(lowFlowTitle, site.low_flow_start ? 'Yes' : withoutLowFlow, lowFlow(site)),
    ),
  ];
}
