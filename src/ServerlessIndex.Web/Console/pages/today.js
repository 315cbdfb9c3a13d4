import { startRun } from '../actions.js';
import { get, isOperator } from '../api.js';
import { decisions, obstacle } from '../attention.js';
import { sparkline } from '../shared/charts.js';
import { card, el, present } from '../shared/dom.js';
import { counted, formats, seriesName } from '../shared/format.js';
import { change, table } from '../shared/tables.js';
import { badge, blank, button, facts, indexLink, link, messageOf, notice, title, whileShown } from '../widgets.js';
import { seriesOf } from './live.js';

const PERIOD = 15_000;
const NOTICES_SHOWN = 3;

/** @returns {Promise<[{ indices: OverviewRow[] }, Status, { values: Live[] }]>} */
const load = () => Promise.all([get('/api/overview'), get('/api/status'), get('/api/intraday')]);

export async function todayPage() {
  let data = await load();
  const search = el('input', { type: 'search', placeholder: 'Find an index', ariaLabel: 'Find an index' });
  const [body, stale] = [el('div', 'stack', content(data, search)), el('div', { hidden: true })];
  whileShown(body, PERIOD, async () => {
    try {
      const fresh = await load();
      const typing = document.activeElement === search;
      if (JSON.stringify(fresh) !== JSON.stringify(data)) body.replaceChildren(...present(content((data = fresh), search)));
      if (typing) search.focus({ preventScroll: true });
      stale.hidden = true;
    } catch (error) {
      stale.replaceChildren(notice('bad', 'This page is out of date', messageOf(error)));
      stale.hidden = false;
    }
  });
  return [stale, body];
}

/** @param {[{ indices: OverviewRow[] }, Status, { values: Live[] }]} data @param {HTMLInputElement} search */
function content([{ indices }, status, { values }], search) {
  if (indices.length === 0) {
    return [blank('No index is defined yet',
      ['Run ', el('code', {}, 'sindex demo'), ' to see every built-in index on a synthetic market, or ', el('code', {}, 'sindex define'), ' to add your own.'],
      link('#/files', 'See the vendor files'))];
  }
  const latest = indices.map(one => one.published_through ?? '').sort().at(-1);
  const refused = status.files.filter(file => file.status === 'refused').length;
  const [published, waiting, stuck] = [['published', 'publishing'], ['waiting', 'late'], ['held', 'failed']].map(states => indices.filter(one => states.includes(one.status)));
  const list = el('div');
  const rows = indices.map(one => ({ ...one, live: liveValue(one, values) }));
  const fill = () => list.replaceChildren(tableOf(rows.filter(one => `${one.index} ${one.name} ${one.ticker ?? ''}`.toLowerCase().includes(search.value.trim().toLowerCase()))));
  search.oninput = fill;
  fill();
  return [
    title('Today', `${counted(indices.length, 'index', 'indices')}${latest ? `, with closes up to ${latest}` : ''}`, isOperator() && button('Run now', startRun, 'button primary')),
    facts([['Published', formats.count(published.length)], ['Waiting', formats.count(waiting.length)],
      ['Held or failed', el('span', stuck.length > 0 ? 'down' : '', formats.count(stuck.length))],
      ['Files refused', refused > 0 ? el('a', { href: '#/files', className: 'down' }, formats.count(refused)) : '0']]),
    folded(present([stuck.map(obstacle), decisions(status), waiting.map(obstacle)])),
    card('Indices', list, { tools: search }),
  ];
}

/** One late file can stop hundreds of indices, which must not push the list off the page. @param {(Node | string)[]} notices */
function folded(notices) {
  const box = el('div', 'stack', notices.slice(0, NOTICES_SHOWN));
  if (notices.length > NOTICES_SHOWN) box.append(button(`Show ${notices.length - NOTICES_SHOWN} more`, () => box.replaceChildren(...notices), 'link'));
  return notices.length > 0 && box;
}

/** The indicative value, if there is one since the latest official close. @param {OverviewRow} one @param {Live[]} values */
function liveValue({ index, series, published_through: through }, values) {
  return values.find(value => value.index === index && seriesOf(value) === series && value.date > (through ?? ''))?.last ?? null;
}

/** @param {(OverviewRow & { live: Figure })[]} indices */
function tableOf(indices) {
  /** @type {Column<(typeof indices)[number]>} */
  const live = {
    key: 'live',
    label: 'Indicative',
    format: 'level',
    style: 'wide',
    show: one => one.live !== null && [formats.level(one.live), el('small', {}, change(one.level ? one.live / one.level - 1 : null))],
  };
  return table(indices, [
    {
      key: 'name',
      label: 'Index',
      style: 'name',
      show: one => [
        indexLink(one.index, one.name),
        el('small', {}, [one.ticker ?? one.index, seriesName(one.series)].join(' · ')),
        one.status !== 'published' && el('div', 'narrow', badge(one.status)),
      ],
    },
    { key: 'level', format: 'level' },
    { key: 'change', format: 'change' },
    ...(indices.some(one => one.live !== null) ? [live] : []),
    { key: 'recent_levels', label: '3 months', show: one => sparkline(one.recent_levels.split(' ').filter(Boolean).map(Number)) },
    { key: 'published_through', label: 'Close of', style: 'wide' },
    { key: 'status', style: 'wide', show: one => badge(one.status) },
  ], { empty: 'No index matches.', limit: 100 });
}
