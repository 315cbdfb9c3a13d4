import { get, isOperator, path } from '../api.js';
import { card, el } from '../shared/dom.js';
import { words } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, choice, field, form, later, link } from '../widgets.js';

/** @param {Index} index */
export function reviewsTab(index) {
  return [card('Reviews', later(() => stored(index.index))), index.basket === 'rules' && schedule(index), isOperator() && onDemand(index)];
}

/** @param {string} id */
async function stored(id) {
  const { reviews } = /** @type {{ reviews: ReviewDates[] }} */ (await get(path`/api/indices/${id}/reviews`));
  return table(reviews.toReversed(), [
    {
      key: 'effective_date',
      label: 'Effective',
      show: one => (one.status === 'applied' || isOperator() ? link(path`#/indices/${id}/reviews/${one.effective_date}`, one.effective_date) : one.effective_date),
    },
    { key: 'kind', show: one => words(one.kind) },
    { key: 'selection', style: 'wide' },
    { key: 'pricing', style: 'wide' },
    { key: 'status', show: one => [badge(one.status), one.approval && el('span', 'muted', ` approval ${one.approval}`)] },
  ], { limit: 8, empty: 'No review has been made yet.' });
}

/** @param {Index} index */
function schedule({ index, base_date: base, published_through: through }) {
  let year = Number((through ?? base).slice(0, 4));
  const body = later(async () => {
    const { schedule: dates } = /** @type {{ schedule: Scheduled[] }} */ (await get(path`/api/indices/${index}/schedule`, { year }));
    const open = (/** @type {Scheduled} */ one) => isOperator() && one.status !== 'applied';
    return table(dates, [
      { key: 'effective' },
      { key: 'kind', show: one => words(one.kind) },
      { key: 'selection' },
      { key: 'weighting', style: 'wide' },
      { key: 'pricing', style: 'wide' },
      { key: 'announcement', style: 'wide' },
      { key: 'status', show: one => [badge(one.status), ' ', open(one) && link(path`#/indices/${index}/preview/${one.effective}`, 'Preview')] },
    ], { empty: `No review is effective in ${year}.` });
  });
  const years = choice([year - 1, year, year + 1].map(String), 1, chosen => {
    year = Number(chosen);
    body.reload();
  });
  return card('Schedule', body, { tools: years, note: 'A new basket applies after the close of its effective day.' });
}

/** @param {Index} index */
function onDemand({ index, base_date: base, published_through: through }) {
  const date = el('input', { type: 'date', required: true, min: through ?? base, value: through ?? base });
  return card('Rebalance on demand',
    form('tools', () => (location.hash = path`#/indices/${index}/preview/${date.value}`), field('Effective after the close of', date), el('button', 'button', 'Preview')),
    { note: 'A preview changes nothing. You can start the rebalance from there.' });
}
