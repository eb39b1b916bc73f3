import { h } from './dom.js';
import { figure, percent } from './format.js';
import { note, table } from './parts.js';

/** @typedef {import('./api.js').Routes['skill'][number]} Score */

/** Skill from fewer forecasts is noise. */
const LEAST_SCORED = 10;

/** A month holds few independent days, so a band that is right may well hold only this share of them. */
const LEAST_FAIR_COVERAGE = 0.6;

/**
 * Says how the issued forecasts have fared, first in words and then by lead.
 * @param {Score[]} scores
 * @param {boolean} isMeasured Whether a gauge or meter reports on this river.
 * @returns {import('./parts.js').Child[]}
 */
export function skillView(scores, isMeasured) {
  const enough = scores.filter(score => score.count >= LEAST_SCORED);
  if (enough.length === 0) return [note(whyNoScores(scores, isMeasured))];

  const headline = enough.find(score => score.lead_hours === 24) ?? enough[enough.length - 1];
  const perfect = headline.weather === 'perfect' ? ' These forecasts knew the weather; real ones will be worse.' : '';
  return [
    h('p', {}, `${errorInWords(headline)} ${bandInWords(headline)}${perfect}`),
    table(enough, {
      Ahead: score => lead(score.lead_hours),
      'Our error, m³/s': score => h('b', {}, figure(score.mae_m3s)),
      'Error of “as now”': score => figure(score.persistence_mae_m3s),
      'Error of “as usual”': score => figure(score.climatology_mae_m3s),
      'The band held': score => percent(score.coverage),
      Forecasts: score => String(score.count),
    }),
    note(
      `Measured at ${headline.gauge}. “As now” guesses that the river stays as it is. ` +
        '“As usual” guesses what it did at this time of earlier years, and needs a year of readings.',
    ),
  ];
}

/**
 * @param {Score[]} scores
 * @param {boolean} isMeasured
 */
function whyNoScores(scores, isMeasured) {
  if (scores.length === 0 && !isMeasured) {
    return 'Forecasts can be scored only against a gauge or the plant’s meter, and none reports here.';
  }
  const most = Math.max(0, ...scores.map(score => score.count));
  return `Too few forecasts have met their readings yet: ${most} of the ${LEAST_SCORED} that are needed.`;
}

/** @param {number} hours */
function lead(hours) {
  if (hours < 24) return hours === 1 ? '1 hour' : `${hours} hours`;
  return hours === 24 ? '1 day' : `${hours / 24} days`;
}

/** @param {Score} score */
function errorInWords(score) {
  const ahead = lead(score.lead_hours);
  const error = `Looking ${ahead} ahead, the flow was out by ${figure(score.mae_m3s)} m³/s on average.`;
  if (score.skill === null) return error;
  const guess = 'guessing that the river stays as it is';
  return score.skill > 0
    ? `${error} That is ${percent(score.skill)} less than by ${guess}.`
    : `${error} That is no better than ${guess}.`;
}

/** @param {Score} score */
function bandInWords(score) {
  if (score.coverage === null) return '';
  const held = `The band held ${percent(score.coverage)} of the readings, and should hold 80 %.`;
  return score.coverage < LEAST_FAIR_COVERAGE ? `${held} Allow for more than it shows.` : held;
}
