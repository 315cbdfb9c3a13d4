import { get, path, withQuery } from '../api.js';
import { bars } from '../shared/charts.js';
import { card, el, nothing, row } from '../shared/dom.js';
import { formats, isoDate, seconds, seriesName } from '../shared/format.js';
import { change, table } from '../shared/tables.js';
import { downloadButton, facts, field, form, later } from '../widgets.js';

const GROUPS = { '': 'Security', sector: 'Sector', domicile: 'Country', currency: 'Currency' };
const USUAL_DAYS = 91;
const CHARTED = 8;

/** @param {Index} index */
export function attributionTab({ index, series: all, base_date: first, published_through: through }) {
  if (through === null || through === first) return card(null, nothing('Attribution needs two published days.'));
  const day = (/** @type {string} */ value) => el('input', { type: 'date', value, min: first, max: through, required: true });
  const [from, to] = [day(isoDate(Math.max(seconds(first), seconds(through) - USUAL_DAYS * 86400))), day(through)];
  const series = el('select', {}, all.map(one => el('option', { value: one.series }, seriesName(one.series))));
  const by = el('select', {}, Object.entries(GROUPS).map(([value, label]) => el('option', { value }, label)));
  const body = later(async () => {
    const address = path`/api/indices/${index}/attribution` + (by.value && path`/${by.value}`);
    const [query, label] = [{ from: from.value, to: to.value, series: series.value }, by.selectedOptions[0].text];
    return content(await get(address, query), label, downloadButton('Download', withQuery(address, { ...query, format: 'csv' }), `${index}-attribution.csv`));
  });
  series.onchange = by.onchange = body.reload;
  return [form('tools', body.reload, field('From the close of', from), field('To the close of', to), field('Series', series), field('By', by), el('button', 'button', 'Show')), body];
}

/** @param {Attribution} found @param {string} label @param {Child} download */
function content(found, label, download) {
  const lines = found.contributions.map(one => ({ ...one, label: one.name ?? one.security ?? one.group ?? '' })).sort((a, b) => b.total - a.total);
  const chart = (/** @type {typeof lines} */ some, /** @type {string} */ empty) =>
    bars(some.slice(0, CHARTED).map(one => ({ label: one.label, values: [one.total] })), { signed: true, empty });
  return [
    facts([['Return', change(found.return)], ['Prices', change(found.price)], ['Currencies', change(found.currency)], ['Dividends', change(found.dividend)],
      ['Overlay and rounding', change(found.other)]]),
    row(card('Added most', chart(lines.filter(one => one.total > 0), 'Nothing added to the return.')),
      card('Took most away', chart(lines.filter(one => one.total < 0).reverse(), 'Nothing took away from it.'))),
    card('Contributions', table(lines, [
      { key: 'label', label, style: 'name' },
      { key: 'average_weight', format: 'percent', style: 'wide' },
      { key: 'price', format: 'change' },
      { key: 'currency', format: 'change' },
      { key: 'dividend', format: 'change' },
      { key: 'total', format: 'change' },
    ], { limit: 15 }), { tools: download, note: `From ${formats.level(found.from_level)} on ${found.from} to ${formats.level(found.to_level)} on ${found.to}. The lines add up to the return.` }),
  ];
}
