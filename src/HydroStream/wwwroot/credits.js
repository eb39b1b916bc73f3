import { h } from './dom.js';

/**
 * Turns the words that have an address into links. Everything else stays text.
 * @param {string} text
 * @param {import('./api.js').Service['credit_links']} links
 * @returns {(Node | string)[]}
 */
function withLinks(text, links) {
  if (links.length === 0) return [text];
  const [link, ...others] = links;
  return text.split(link.text).flatMap((between, index) => {
    const rest = withLinks(between, others);
    return index === 0 ? rest : [h('a', { href: link.url, rel: 'noreferrer' }, link.text), ...rest];
  });
}

/**
 * @param {HTMLElement} footer
 * @param {import('./api.js').Service} service
 */
export function showCredits(footer, service) {
  const text = service.credits.length
    ? `${service.credits.join(' ')} Providers were tested against recorded replies, not live.`
    : '';
  // Replacing a link would take the keyboard's focus from it at every refresh.
  if (footer.textContent !== text) footer.replaceChildren(...withLinks(text, service.credit_links));
}
