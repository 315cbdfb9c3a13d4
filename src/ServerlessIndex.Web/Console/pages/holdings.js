import { get, path } from '../api.js';
import { weightBars } from '../shared/charts.js';
import { card, el, nothing, row } from '../shared/dom.js';
import { counted } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { field, form, later } from '../widgets.js';

/** @param {Index} index */
export function holdingsTab({ index, base_date: first, published_through: through }) {
  if (through === null) return card(null, nothing('No basket has been published yet.'));
  const date = el('input', { type: 'date', value: through, min: first, max: through, required: true });
  const body = later(async () => {
    const { constituents, sectors, countries } = /** @type {Basket} */ (await get(path`/api/indices/${index}/constituents`, { date: date.value }));
    const regions = new Intl.DisplayNames('en', { type: 'region' });
    return [
      row(
        card('Largest names', weightBars(constituents.map(one => ({ group: one.name ?? one.security, weight: one.weight })))),
        card('Sectors', weightBars(sectors, 'The securities feed has no column of sectors.')),
        card('Countries', weightBars(countries.map(one => ({ ...one, group: (/^[A-Z]{2}$/.test(one.group) && regions.of(one.group)) || one.group }))))),
      card('Constituents', table(constituents, [
        { key: 'name', style: 'name', show: one => one.name ?? one.security },
        { key: 'ticker', style: 'wide' },
        { key: 'security', label: 'Id', style: 'wide' },
        { key: 'price', format: 'level' },
        { key: 'currency' },
        { key: 'index_shares', format: 'number', style: 'wide' },
        { key: 'weight', format: 'percent' },
      ], { limit: 25 }), { note: `${counted(constituents.length, 'security', 'securities')} in the closing level of ${constituents[0]?.date}.` }),
    ];
  });
  return [form('tools', body.reload, field('At the close of', date), el('button', 'button', 'Show')), body];
}
