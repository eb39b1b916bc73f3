import { alerts } from './alerts.js';
import { ApiError, address, get, signIn } from './api.js';
import { showCredits } from './credits.js';
import { byId, h } from './dom.js';
import { fleet } from './fleet.js';
import { clock, when } from './format.js';
import { glossary } from './glossary.js';
import { badge, card, fill, message, note } from './parts.js';
import { site } from './site.js';
import { status } from './status.js';

/**
 * A view lays itself out once, and returns the function that brings it up to date.
 * @typedef {(view: HTMLElement) =>
 *   (service: import('./api.js').Service, parts: import('./api.js').Part[]) => Promise<void>} View
 */

/** The service sends an event every 15 s, so this long a silence means that the connection is dead. */
const SILENCE_MS = 45_000;
const POLL_MS = 2000;

/** @type {Record<string, View>} */
const VIEWS = { '/fleet': fleet, '/site': site, '/alerts': alerts, '/status': status, '/glossary': glossary };

const view = byId('view');
/** @type {ReturnType<View> | undefined} */
let update;
let isRefreshDue = false;
let lastEventMs = Date.now();
let isDisconnected = false;

/** @param {string} problem */
function warn(problem) {
  fill(byId('offline'), message(`✕ ${problem}`));
  byId('offline').hidden = !problem;
  document.body.classList.toggle('stale', problem !== '');
}

async function refresh() {
  const [service, parts] = await Promise.all([get('service'), get('status')]);
  const failingCount = parts.filter(part => part.state !== 'ok').length;
  Object.assign(clock, { zone: service.timezone, nowMs: Date.parse(service.now) });
  Object.assign(byId('notice'), { textContent: service.notice, hidden: !service.notice });
  byId('clock').textContent = `${when(service.now)} · ${service.timezone}`;
  showCredits(byId('credits'), service);
  fill(byId('troubles'), failingCount > 0 && badge('bad', String(failingCount)));
  update ??= openView(service);
  await update(service, parts);
}

/**
 * The first address shows the plant if there is only one, and else the fleet.
 * @param {import('./api.js').Service} service
 */
function openView({ only_site: onlySite }) {
  const isHome = location.pathname === '/';
  if (isHome && onlySite !== null) return site(view, onlySite);
  const path = isHome ? '/fleet' : location.pathname;
  for (const link of document.querySelectorAll('nav a')) {
    if (link.getAttribute('href') === path) link.setAttribute('aria-current', 'page');
  }
  return (VIEWS[path] ?? fleet)(view);
}

function askForToken() {
  const input = h('input', { type: 'password', autocomplete: 'current-password', required: '', pattern: '[!-~]+' });
  const complaint = note('');
  const form = h('form', {}, h('label', {}, h('span', {}, 'Read token'), input), h('button', {}, 'Sign in'), complaint);
  complaint.setAttribute('role', 'alert');
  form.addEventListener('submit', async event => {
    event.preventDefault();
    if ((await signIn(input.value)).ok) location.reload();
    else complaint.textContent = 'That token may not read.';
  });
  fill(view, card('Sign in', form));
  input.focus();
}

function listen() {
  const events = new EventSource(address('events'));
  ['change', 'tick'].forEach(name =>
    events.addEventListener(name, () => {
      isRefreshDue = true;
      lastEventMs = Date.now();
      isDisconnected = false;
    }),
  );
  events.addEventListener('error', () => {
    isDisconnected = true;
  });
  return events;
}

/**
 * One refresh at a time, however fast events come.
 * @param {EventSource | null} events
 */
async function keepFresh(events) {
  try {
    if (events && (isDisconnected || Date.now() - lastEventMs > SILENCE_MS)) {
      events.close();
      events = null;
    }
    if (isRefreshDue || !events) {
      isRefreshDue = false;
      await refresh();
      events ??= listen();
      lastEventMs = Date.now();
      isDisconnected = false;
      warn('');
    }
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) return askForToken();
    const shownTime = clock.nowMs ? when(clock.nowMs) : 'before';
    warn(error instanceof ApiError ? error.message : `The service does not answer. What you see is from ${shownTime}.`);
    if (!(error instanceof ApiError) && events) console.error(error);
  }
  setTimeout(keepFresh, POLL_MS, events);
}

await keepFresh(null);
