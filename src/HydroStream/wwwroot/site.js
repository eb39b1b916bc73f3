import { alertTable } from './alerts.js';
import { ApiError, address, get } from './api.js';
import { h } from './dom.js';
import { lowFlow } from './fleet.js';
import { HOUR_MS, LIMITS, ago, energy, figure, percent, power, when } from './format.js';
import { outlookView } from './outlook.js';
import { card, control, fill, table, tile } from './parts.js';
import { planning } from './planning.js';
import { heldBackBanner, lossView, meterTile } from './production.js';
import { SiteCharts } from './site-charts.js';
import { skillView } from './skill.js';

/** @type {Record<string, string>} */
const BANDS = {
  fitted: 'The band is from the model’s own past errors, and those of weather forecasts.',
  assumed: 'The band is assumed: the model has not been calibrated.',
  ungauged: 'No gauge or meter reports on this river, so the band is wide.',
};

/** @type {Record<string, string>} */
const EVIDENCE = {
  defaults:
    'It rests on the defaults for an average temperate river, and may be far out. ' +
    'A known mean flow, a usual year’s energy or the plant’s meter would make it surer.',
  learned:
    'It rests on what was learned from other rivers of such climate and land. ' +
    'A known mean flow, a usual year’s energy or the plant’s meter would make it surer.',
  known_mean: 'It rests on the long-term mean that you gave. The plant’s meter would make it surer.',
  meter: 'It rests on a plant’s meter.',
  gauge: 'It rests on a river gauge.',
};

/** @type {import('./app.js').View} */
export function site(view) {
  const id = new URLSearchParams(location.search).get('id') ?? '';
  const head = h('div');
  const limits = h('div');
  const days = h('div');
  const season = h('div');
  const skill = h('div');
  const lost = h('div');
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
    lossCard,
    card('Flow, m³/s', span.label, charts.flow.element),
    card('Rain and snow on the catchment, mm an hour', charts.rain.element),
    ofPlant,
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
    const { facts, series, scores, alerts, daily, losses } = await fetchReports(here, Number(span.input.value || 7));
    const isPlant = here.kind === 'site';

    document.title = `${here.name} · HydroStream`;
    powerCard.hidden = !isPlant;
    ofPlant.hidden = !isPlant;
    view.classList.toggle('stale', here.stale !== null);
    const openAlerts = here.open_alerts > 0 && card('Open alerts', alertTable(alerts, true));
    fill(head, ...heading(here, facts, series.ahead), openAlerts);
    charts.show(here, facts, series);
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
  return { facts, series: { past, ahead, readings, metered, rolling, whole }, scores, alerts, daily, losses };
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
  let issued = 'There is no forecast.';
  if (ahead.length > 0) {
    const weather = ahead[0].weather === 'perfect' ? ', under perfect weather' : '';
    const made = `Forecast of ${when(ahead[0].issued)}${weather}.`;
    issued = [made, EVIDENCE[site.rests_on ?? ''], BANDS[site.band ?? '']].filter(Boolean).join(' ');
  }
  const powerTitle = site.state ? 'Available now' : 'Power now';
  const withoutLowFlow = site.band ? 'No' : '–';
  const lowFlowName = site.low_flow_name ? ` (${site.low_flow_name})` : '';
  const lowFlowTitle = `Flow below ${figure(site.low_flow_m3s)} m³/s${lowFlowName}`;
  return [
    h('h1', {}, site.name, h('small', {}, ` ${about}`)),
    site.stale &&
      h(
        'p',
        { class: 'banner bad' },
        `✕ Old data. ${site.stale}. The last hour is from ${ago(site.time)}. `,
        h('a', { href: '/status' }, 'See why'),
      ),
    heldBackBanner(site),
    h(
      'div',
      { class: `tiles${site.stale ? ' old' : ''}` },
      meterTile(site),
      isPlant && tile(powerTitle, power(site.power_kw), `of ${power(site.capacity_kw)}. ${LIMITS[site.limit ?? '']}`),
      tile('Flow now', `${figure(site.flow_m3s)} m³/s`, `exceeded ${percent(site.exceedance_pct / 100)} of the time`),
      isPlant && tile('Today', energy(site.energy_today_kwh), 'median forecast'),
      isPlant && tile('Tomorrow', energy(site.energy_tomorrow_kwh), 'median forecast'),
      tile(lowFlowTitle, site.low_flow_start ? 'Yes' : withoutLowFlow, lowFlow(site)),
    ),
    h('p', { class: 'note', id: 'issued' }, issued),
  ];
}
