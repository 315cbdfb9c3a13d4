import { refresh, startRun, summaryOf } from '../actions.js';
import { get, isOperator, path } from '../api.js';
import { card } from '../shared/dom.js';
import { formats, moment, seconds } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, button, indexLink, link, notice, title, whileShown } from '../widgets.js';

/** @param {RunSummary} run */
const stateOf = run => (!run.finished ? 'running' : run.succeeded ? 'succeeded' : run.error ? 'failed' : 'needs attention');

/** @param {RunSummary} run */
const kindOf = run => (run.kind === 'EndOfDay' ? 'End of day' : run.kind);

/** @template {Node} T @param {T} element @param {RunSummary[]} runs */
function kept(element, runs) {
  if (runs.some(run => !run.finished)) whileShown(element, 2000, async () => refresh());
  return element;
}

export async function runsPage() {
  const { runs } = /** @type {{ runs: RunSummary[] }} */ (await get('/api/runs', { limit: 100 }));
  return [
    title('Runs', 'The timer, a dropped file, a command or this page can start one.', isOperator() && button('Run now', startRun, 'button primary')),
    kept(card(null, table(runs, [
      { key: 'started_at', label: 'Started', show: run => link(path`#/runs/${run.id}`, moment(run.started_at)) },
      { key: 'kind', style: 'wide', show: kindOf },
      { key: 'succeeded', label: 'Status', show: run => badge(stateOf(run)) },
      { key: 'updated_at', label: 'Took', style: 'wide', show: run => `${formats.count(seconds(run.updated_at) - seconds(run.started_at))} s` },
      { key: 'stage', label: 'Outcome', style: 'prose wide', show: summaryOf },
    ], { empty: 'Nothing has run yet.', limit: 25 })), runs),
  ];
}

/** @param {string} id */
export async function runPage(id) {
  const run = /** @type {Run} */ (await get(path`/api/runs/${id}`));
  return [
    kept(title(`${kindOf(run)}, ${moment(run.started_at)}`, [badge(stateOf(run)), ` ${summaryOf(run)}`], null, link('#/runs', '← Runs')), [run]),
    ...run.messages.map(one => notice(one.kind === 'refusal' ? 'bad' : 'wait', null, one.message)),
    card('Indices', table(run.indices, [
      { key: 'index', show: one => indexLink(one.index) },
      { key: 'status', show: one => badge(one.status) },
      { key: 'published_through' },
      { key: 'new_days', format: 'count' },
      { key: 'restated_days', format: 'count' },
      { key: 'detail', style: 'prose muted', show: one => one.detail },
    ], { empty: run.finished ? 'It ran no index.' : 'They are listed once the run has finished.' }), { note: run.id }),
  ];
}
