import { address, get } from './api.js';
import { h } from './dom.js';
import { chooseUnits, energy, percent, when } from './format.js';
import { badge, card, fill, message, siteAddress, table } from './parts.js';

const ROWS = 100;

/** @type {Record<string, 'good' | 'warn'>} */
const DELIVERY_LEVELS = { sent: 'good', pending: 'warn' };

/**
 * Lists the latest notice of each alert, newest first.
 * @param {import('./api.js').Notice[]} notices
 * @param {boolean} open
 */
export function alertTable(notices, open) {
  const latest = [...new Map(notices.map(notice => [notice.alert_id, notice])).values()].reverse();
  const matching = latest.filter(notice => ['expected', 'begun'].includes(notice.state) === open);
  const usualLevel = open ? 'warn' : 'good';
  return table(open ? matching : matching.slice(0, ROWS), {
    Where: notice =>
      h('a', { href: notice.kind === 'stale_source' ? '/status' : siteAddress(notice.site) }, notice.name),
    State: notice => badge(notice.state === 'begun' ? 'bad' : usualLevel, notice.state),
    What: notice => message(notice.condition),
    From: notice => when(notice.start),
    To: notice => (notice.end ? when(notice.end) : 'Not yet in sight'),
    Likelihood: notice => percent(notice.probability),
    'Energy lost': notice => energy(notice.energy_lost_kwh),
  });
}

/** @type {import('./app.js').View} */
export const alerts = view => async () => {
  const [notices, deliveries, sites] = await Promise.all([get('alerts'), get('deliveries'), get('sites')]);
  chooseUnits(sites.reduce((mostKw, site) => Math.max(mostKw, site.capacity_kw ?? 0), 0));
  fill(
    view,
    h('h1', {}, 'Alerts'),
    card('Open', alertTable(notices, true), h('p', {}, h('a', { href: address('low-flow.ics') }, 'Low-flow calendar'))),
    card('Past', alertTable(notices, false)),
    card(
      'Messages',
      table(deliveries.reverse().slice(0, ROWS), {
        Message: row => row.title,
        Time: row => when(row.time),
        To: row => row.receiver,
        State: row => badge(DELIVERY_LEVELS[row.state] ?? 'bad', row.state),
        Attempts: row => message(`${row.attempts}${row.problem ? `: ${row.problem}` : ''}`),
      }),
    ),
  );
};
