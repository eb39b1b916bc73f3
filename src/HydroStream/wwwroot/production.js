import { address } from './api.js';
import { h } from './dom.js';
import { energy, money, percent, when } from './format.js';
import { badge, note, table } from './parts.js';

/** @typedef {import('./api.js').Site} Site */

/** @type {Record<string, { level: 'good' | 'warn' | 'bad', name: string, meaning: string }>} */
const STATES = {
  running: { level: 'good', name: 'Running', meaning: 'Running' },
  reduced: { level: 'warn', name: 'Reduced', meaning: 'Making less than the river would give' },
  stopped: { level: 'bad', name: 'Stopped', meaning: 'Standing still with water to run on' },
  idle: { level: 'warn', name: 'Idle', meaning: 'Waiting for water' },
};

/** @type {[import('./api.js').Cause, string][]} */
const CAUSES = [
  ['stop', 'Stops'],
  ['cap', 'Held under its power'],
  ['lost_unit', 'A turbine out'],
  ['planned_outage', 'Planned outages'],
  ['negative_price', 'Negative prices'],
];

/**
 * Whether the meter shows the plant making less than it could.
 * @param {Site} site
 */
export const isHeldBack = site => site.state === 'stopped' || site.state === 'reduced';

/**
 * Null for a plant without a fresh meter.
 * @param {Site} site
 */
export const stateBadge = site => (site.state ? badge(STATES[site.state].level, STATES[site.state].name) : null);

/** @param {Site} site */
export function heldBackBanner(site) {
  if (!site.state || !isHeldBack(site)) return null;
  return h('p', { class: 'banner bad' }, `✕ ${STATES[site.state].meaning} since ${when(site.state_since)}.`);
}

/**
 * What a plant has lost over some days, by cause.
 * @param {string} site
 * @param {import('./api.js').Loss[]} days
 */
export function lossView(site, days) {
  if (days.length === 0) return [note('The meter has no readings in these days.')];
  /** @param {(day: import('./api.js').Loss) => number | null} pick */
  const sum = pick => days.reduce((total, day) => total + (pick(day) ?? 0), 0);
  const hasPrices = days.some(day => day.stop_eur !== null);
  const meteredKwh = sum(day => day.metered_kwh);
  const availableKwh = sum(day => day.available_kwh);
  const share = availableKwh > 0 ? `, or ${percent(meteredKwh / availableKwh)} of` : ', against';
  const causes = CAUSES.map(([cause, name]) => ({
    name,
    kwh: sum(day => day[`${cause}_kwh`]),
    eur: sum(day => day[`${cause}_eur`]),
  })).filter(cause => cause.kwh >= 1);
  return [
    h('p', {}, `The meter shows ${energy(meteredKwh)}${share} the ${energy(availableKwh)} that the river offered.`),
    table(
      causes,
      {
        Cause: cause => cause.name,
        Energy: cause => energy(cause.kwh),
        ...(hasPrices && { Money: cause => money(cause.eur) }),
      },
      'No stop, cap or outage was found.',
    ),
    h('p', {}, h('a', { href: address('losses', { site, step: 'month', format: 'csv' }) }, 'Losses by month')),
  ];
}
