import { h } from './dom.js';
import { fill, message } from './parts.js';

/** @type {import('./app.js').View} */
export const glossary = view => async () => {
  if (view.hasChildNodes()) return;

  // The manual's own glossary is served, in which each entry is "- **Term**: meaning".
  const text = await (await fetch('/assets/glossary.md')).text();
  const entries = text.split('\n- **').slice(1);
  const terms = entries.map(entry => entry.split('**: '));
  const rows = terms.map(([term, meaning]) => h('div', {}, h('dt', {}, term), h('dd', {}, message(meaning))));
  fill(view, h('h1', {}, 'Glossary'), h('dl', { class: 'card summary' }, ...rows));
};
