import { approve, rebalance } from '../actions.js';
import { get, path } from '../api.js';
import { bars } from '../shared/charts.js';
import { card, el, row } from '../shared/dom.js';
import { formats, words } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, button, facts, field, form, later, link, modal, notice, title } from '../widgets.js';

const NAMES_CHARTED = 10;

/** @param {string} id @param {string} effective */
export async function reviewPage(id, effective) {
  /** @type {[Index, Review]} */
  const [index, review] = await Promise.all([get(path`/api/indices/${id}`), get(path`/api/indices/${id}/reviews/${effective}`)]);
  const coming = review.status !== 'applied';
  const explain = review.selection === null ? undefined : (/** @type {string} */ security) => reasons(id, effective, security);
  const tools = coming && el('div', 'tools', el('a', { className: 'button', href: path`#/indices/${id}/preview/${effective}` }, 'Preview'),
    review.approval === 'awaited' && approve(id, effective, review));
  const dates = review.selection === null ? '' : ` Selected on ${review.selection}, weighted on ${review.weighting}, priced on ${review.pricing}.`;
  return [
    title(`${words(review.kind)} of ${effective}`, [badge(review.status), dates, review.approval && ` Approval ${review.approval}.`], tools, back(index)),
    coming && notice('wait', 'This review has not taken effect', 'Only the operator’s key shows it. Weights before are those of the latest close.'),
    review.would_differ && notice('plain', 'On data corrected since, it would have differed', review.would_differ),
    ...outcome(review, explain),
    explain && lookUp(explain),
  ];
}

/** @param {string} id @param {string} effective */
export async function previewPage(id, effective) {
  /** @type {[Index, Preview]} */
  const [index, preview] = await Promise.all([get(path`/api/indices/${id}`), get(path`/api/indices/${id}/preview`, { effective })]);
  return [
    title(`Preview: ${preview.kind} of ${effective}`, `On the files taken in so far, at the prices of ${preview.priced_on}. A preview changes nothing.`, rebalance(id, effective), back(index)),
    ...outcome(preview),
  ];
}

/** @param {Index} index */
const back = index => link(path`#/indices/${index.index}/reviews`, `← ${index.name}`);

/** @param {BasketChange} one */
const nameOf = one => one.name ?? one.security;

/** @param {BasketChange} one */
const weightOf = one => one.weight_after ?? one.target_weight ?? null;

/** @param {Outcome} made @param {(security: string) => void} [explain] */
function outcome({ constituents, additions, deletions, turnover, changes, warnings }, explain) {
  /** @type {Column<BasketChange>} */
  const name = { key: 'name', style: 'name', show: one => (explain ? button(nameOf(one), () => explain(one.security), 'link') : nameOf(one)) };
  const having = (/** @type {Column<BasketChange>[]} */ columns) => columns.filter(column => changes.some(one => (one[column.key] ?? null) !== null));
  const movers = (/** @type {string} */ change, /** @type {string} */ empty, /** @type {Column<BasketChange>[]} */ weights) =>
    table(changes.filter(one => one.change === change), [name, ...having([{ key: 'reason', label: 'Why', style: 'prose' }]), ...having(weights).slice(0, 1)], { limit: 8, empty });
  const kept = changes.filter(one => one.change !== 'deletion').sort((a, b) => Number(weightOf(b)) - Number(weightOf(a)));
  return [
    ...warnings.map(one => notice('wait', null, one.warning)),
    facts([['Constituents', formats.count(constituents)], ['Additions', formats.count(additions)], ['Deletions', formats.count(deletions)], ['Turnover, one way', formats.percent(turnover)]]),
    row(
      card('Additions', movers('addition', 'Nobody came in.', [{ key: 'weight_after', label: 'Weight', format: 'percent' }, { key: 'target_weight', format: 'percent' }])),
      card('Deletions', movers('deletion', 'Nobody left.', [{ key: 'weight_before', label: 'Weight', format: 'percent' }]))),
    kept.some(one => weightOf(one) !== null) && row(capping(kept), moves(changes)),
    card('The new basket', table(kept, [name, { key: 'change', style: 'wide', show: one => badge(one.change) }, ...having([
      { key: 'weight_before', label: 'Before', format: 'percent' },
      { key: 'weight_uncapped', label: 'Uncapped', format: 'percent' },
      { key: 'target_weight', label: 'Target', format: 'percent' },
      { key: 'weight_after', label: 'After', format: 'percent' },
    ])], { limit: 15 })),
  ];
}

/** @param {BasketChange[]} kept */
function capping(kept) {
  const largest = kept.filter(one => one.weight_uncapped).sort((a, b) => Number(b.weight_uncapped) - Number(a.weight_uncapped)).slice(0, NAMES_CHARTED);
  return largest.length > 0 && card('Before and after capping',
    bars(largest.map(one => ({ label: nameOf(one), values: [Number(one.weight_uncapped), Number(one.target_weight)] })), { names: ['Before any limit', 'Target weight'] }));
}

/** @param {BasketChange[]} changes */
function moves(changes) {
  const largest = changes.map(one => ({ label: nameOf(one), values: [Number(one.weight_before), Number(weightOf(one))] }))
    .sort((a, b) => Math.abs(b.values[1] - b.values[0]) - Math.abs(a.values[1] - a.values[0])).slice(0, NAMES_CHARTED);
  return card('Largest changes of weight', bars(largest, { names: ['Old basket', 'New basket'] }));
}

/** @param {(security: string) => void} explain */
function lookUp(explain) {
  const security = el('input', { required: true });
  return card('Why not another?', form('tools', () => explain(security.value.trim()), field('Id or ticker', security), el('button', 'button', 'Explain')),
    { note: 'The review kept what each rule made of every candidate.' });
}

/** @param {string} id @param {string} effective @param {string} security */
function reasons(id, effective, security) {
  const body = later(async () => {
    const found = /** @type {Reasons} */ (await get(path`/api/indices/${id}/reviews/${effective}/reasons`, { security }));
    return [
      el('p', {}, badge(found.outcome)),
      table(found.rules, [
        { key: 'rule', style: 'name' },
        { key: 'value', style: 'name' },
        { key: 'limit', label: 'Needs', style: 'name' },
        { key: 'result', show: one => badge(one.result) },
      ], { empty: 'No rule judged it at this review.' }),
      found.weights.length > 0 && bars(found.weights.map(one => ({ label: one.step, values: [one.weight] }))),
    ];
  });
  const dialog = modal(el('div', 'stack', el('h2', {}, `${security} at the review of ${effective}`), body, el('footer', {}, button('Close', () => dialog.close()))));
  dialog.className = 'roomy';
}
