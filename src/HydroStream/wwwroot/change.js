import { get } from './api.js';
import { h } from './dom.js';
import { energy, figure, flow, percent } from './format.js';
import { note } from './parts.js';

/** @typedef {import('./api.js').Ahead} Ahead */

const MOST_COMPARED_HOURS = 72;

/** Smaller differences are not given as a change, or as the reason for one. */
const LEAST_SHARE = 0.05;
const LEAST_RAIN_MM = 2;

/**
 * Returns the forecast as it stood a day before the current one, or no hours if there was none.
 * @param {string} site
 * @param {import('./api.js').Facts} facts
 */
export async function fetchYesterdays(site, { forecast_of_yesterday: issued }) {
  return issued ? get('forecast', { site, issued }) : [];
}

/**
 * @template T
 * @param {T[]} rows
 * @param {(row: T) => number | null} pick
 */
const sum = (rows, pick) => rows.reduce((total, row) => total + (pick(row) ?? 0), 0);

/**
 * @param {number} now
 * @param {number} before
 */
const differs = (now, before) => Math.abs(now - before) > LEAST_SHARE * Math.max(now, before);

/**
 * Says how the next days' forecast has changed since yesterday, and what in the weather and the river has changed.
 * @param {import('./api.js').Past[]} past
 * @param {Ahead[]} ahead
 * @param {Ahead[]} yesterdays
 */
export function changeView(past, ahead, yesterdays) {
  const earlierAt = new Map(yesterdays.map(hour => [hour.time, hour]));
  /** @param {{ time: string }[]} hours */
  const earlier = hours => hours.flatMap(hour => earlierAt.get(hour.time) ?? []);
  const coming = ahead.filter(hour => earlierAt.has(hour.time)).slice(0, MOST_COMPARED_HOURS);
  if (coming.length === 0) return [note('There is no forecast of a day ago to compare with.')];

  const since = past.filter(hour => earlierAt.has(hour.time));
  const reasons = [
    rainChange(coming, earlier(coming), 'of rain and snow are forecast for those hours'),
    rainChange(since, earlier(since), 'of rain and snow have fallen since'),
    riverChange(since.at(-1), earlier(since).at(-1)),
  ].flatMap(reason => reason ?? []);
  const hasChanged = differs(total(coming), total(earlier(coming)));
  const otherReason = hasChanged && 'The amount of rain is as expected, so the cause is its timing, or snowmelt.';
  return [
    h('p', {}, headline(coming, earlier(coming))),
    reasons.length > 0 ? h('ul', {}, ...reasons.map(reason => h('li', {}, reason))) : h('p', {}, otherReason),
  ];
}

/**
 * A plant's energy in kWh, or a gauge's mean flow in m³/s.
 * @param {Ahead[]} hours
 */
const total = hours => sum(hours, hour => hour.power_p50_kw ?? hour.flow_p50_m3s / hours.length);

/**
 * @param {Ahead[]} coming
 * @param {Ahead[]} earlier
 */
function headline(coming, earlier) {
  const format = coming[0].power_p50_kw === null ? flow : energy;
  const [now, before] = [total(coming), total(earlier)];
  const start = `For the next ${coming.length} hours the forecast is ${format(now)}`;
  if (!differs(now, before)) return `${start}, about as it was yesterday.`;
  const share = before > 0 ? `${percent(Math.abs(now - before) / before)} ` : '';
  return `${start}. That is ${share}${now > before ? 'more' : 'less'} than yesterday’s ${format(before)}.`;
}

/**
 * @param {{ precipitation_mm: number }[]} hours
 * @param {Ahead[]} earlier
 * @param {string} words
 */
function rainChange(hours, earlier, words) {
  const nowMm = sum(hours, hour => hour.precipitation_mm);
  const beforeMm = sum(earlier, hour => hour.precipitation_mm);
  if (Math.abs(nowMm - beforeMm) < LEAST_RAIN_MM) return null;
  return `${figure(Math.round(nowMm))} mm ${words}. Yesterday’s forecast had ${figure(Math.round(beforeMm))} mm.`;
}

/**
 * @param {import('./api.js').Past | undefined} latest
 * @param {Ahead | undefined} expected
 */
function riverChange(latest, expected) {
  if (!latest || !expected || !differs(latest.flow_m3s, expected.flow_p50_m3s)) return null;
  return `The river carries ${flow(latest.flow_m3s)} now. Yesterday’s forecast had ${flow(expected.flow_p50_m3s)}.`;
}
