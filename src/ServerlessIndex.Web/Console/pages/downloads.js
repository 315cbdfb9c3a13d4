import { path } from '../api.js';
import { card, el } from '../shared/dom.js';
import { downloadButton } from '../widgets.js';

/** @param {Index} index */
export function downloadsTab({ index, basket, base_date: base }) {
  const at = path`/api/indices/${index}`;
  return card('The whole history', el('div', 'tools',
    downloadButton('Levels', `${at}/levels?format=csv&limit=10000`, `${index}-levels.csv`),
    basket !== 'derived' && downloadButton('Divisor changes', `${at}/adjustments?format=csv&from=${base}`, `${index}-adjustments.csv`),
    downloadButton('Restated levels', `${at}/revisions?format=csv`, `${index}-revisions.csv`)), { note: 'As CSV, with every published digit.' });
}
