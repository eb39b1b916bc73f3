import { h } from './dom.js';
import { energy, flow, percent, power, when } from './format.js';
import { isHeldBack } from './production.js';

/** @typedef {import('./api.js').Site} Site */

/** @type {Record<string, string>} */
const REASONS = {
  flow: 'The river has no more water to give.',
  capacity: 'That is full load.',
  cut_in: 'There is too little water to turn a turbine.',
  residual_flow: 'All the water must stay in the river.',
  flood: 'The river is in flood.',
  outage: 'An outage is planned.',
};

/** @type {Record<string, string>} */
const EVIDENCE = {
  defaults: 'Nothing is measured on this river, so it is taken for an average temperate one. That may be far out.',
  learned: 'Nothing is measured on this river. The forecast rests on other rivers of such climate and land.',
  known_mean: 'The forecast rests on the long-term mean that you gave, and on no measurement.',
  meter: 'The forecast follows a plant’s meter.',
  gauge: 'The forecast follows a river gauge.',
};

/** @type {Record<string, string>} */
const BANDS = {
  fitted: 'Its ranges come from past errors, and should hold 8 times in 10.',
  assumed: 'Its ranges should hold 8 times in 10, but are assumed until the model is calibrated.',
  ungauged: 'Its ranges are wide for that reason, and should hold 8 times in 10.',
};

/**
 * Says in sentences what a plant makes, how sure that is, and what would make it surer.
 * @param {Site} site
 * @param {import('./api.js').Facts} facts
 * @param {import('./api.js').Ahead[]} ahead
 */
export function summary(site, facts, ahead) {
  const isPlant = site.kind === 'site';
  /**
   * @param {string} title
   * @param {...import('./parts.js').Child} text
   */
  const entry = (title, ...text) => h('div', {}, h('dt', {}, title), h('dd', {}, ...text));
  const tomorrow = [site.energy_tomorrow_p10_kwh, site.energy_tomorrow_kwh, site.energy_tomorrow_p90_kwh];
  const week = [site.energy_week_p10_kwh, site.energy_week_kwh, site.energy_week_p90_kwh];
  return h(
    'dl',
    { class: 'card summary', id: 'summary' },
    entry(site.stale ? 'Last known' : 'Now', ...(isPlant ? plantNow(site) : riverNow(site))),
    isPlant && entry('Tomorrow', ...expected(site, tomorrow)),
    isPlant && entry('Next seven days', ...expected(site, week)),
    entry('How sure', h('span', { id: 'issued' }, howSure(site, ahead))),
    facts.next_step && entry('To make it surer', ...nextStep(facts.next_step)),
  );
}

/** @param {string} text */
const strong = text => h('strong', {}, text);

/** @param {Site} site */
function plantNow(site) {
  const ofCapacity = ` of its ${power(site.capacity_kw)}. `;
  if (isHeldBack(site)) {
    return ['It makes ', strong(power(site.metered_kw)), ofCapacity, `It could make about ${power(site.power_kw)}.`];
  }
  const metered = site.state ? ` The meter last showed ${power(site.metered_kw)}.` : '';
  return ['It can make ', strong(power(site.power_kw)), ofCapacity, REASONS[site.limit ?? ''], metered];
}

/** @param {Site} site */
function riverNow(site) {
  const share = percent(site.exceedance_pct / 100);
  return ['The river carries ', strong(flow(site.flow_m3s)), `. It has more than that ${share} of the time.`];
}

/**
 * @param {Site} site
 * @param {(number | null)[]} bandKwh Low, median and high.
 */
function expected(site, [lowKwh, medianKwh, highKwh]) {
  if (medianKwh === null) return [site.band ? 'The forecast does not reach that far.' : 'There is no forecast.'];
  const hasRange = energy(lowKwh) !== energy(highKwh);
  const range = hasRange ? `, and probably between ${energy(lowKwh)} and ${energy(highKwh)}.` : '.';
  return [isHeldBack(site) ? 'Running normally, it would make ' : 'It should make ', strong(energy(medianKwh)), range];
}

/**
 * @param {Site} site
 * @param {import('./api.js').Ahead[]} ahead
 */
function howSure(site, ahead) {
  if (ahead.length === 0) return 'There is no forecast.';
  const weather = ahead[0].weather === 'perfect' ? ', knowing the weather that came' : '';
  const made = `It was made on ${when(ahead[0].issued)}${weather}.`;
  return [EVIDENCE[site.rests_on ?? ''], BANDS[site.band ?? ''], made].filter(Boolean).join(' ');
}

/** @param {import('./api.js').NextStep} step */
const nextStep = ({ advice, setting, command }) => [
  advice,
  setting && h('code', { class: 'command' }, setting),
  setting && 'Then see that it was understood:',
  h('code', { class: 'command' }, command),
];
