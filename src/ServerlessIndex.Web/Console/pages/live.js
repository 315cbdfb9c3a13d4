import { refresh } from '../actions.js';
import { get, path } from '../api.js';
import { lineChart } from '../shared/charts.js';
import { card, el } from '../shared/dom.js';
import { formats, moment, seconds, seriesName } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, messageOf, whileShown } from '../widgets.js';

const PERIOD = 5000;

/** @param {{ currency: string, return: string }} one */
export const seriesOf = one => `${one.return}_${one.currency}`;

/**
 * Indicative values, for as long as their day has no official level. The server keeps only a day's open, high, low and last, so the
 * chart is of what this page has seen.
 * @param {Index} index
 * @param {Level[]} levels Recent ones, oldest first.
 */
export function liveCard({ index, published_through: through }, levels) {
  const [body, stale] = [el('div'), el('p', 'down')];
  const box = card('Live', [stale, body], { tools: badge('indicative'), note: 'The opening basket on the latest quotes. These are not official levels, and are never restated.' });
  box.hidden = true;
  /** @type {Live[]} */
  let seen = [];

  async function poll() {
    try {
      const values = /** @type {{ values: Live[] }} */ (await get(path`/api/indices/${index}/intraday`)).values.filter(one => one.date > (through ?? ''));
      stale.textContent = '';

      // A new close ends these values, and is what the next day's are measured from.
      if (values.length > 0 && /** @type {Index} */ (await get(path`/api/indices/${index}`)).published_through !== through) {
        if (box.isConnected) refresh();
        return;
      }
      if (values.length === 0 || values[0].valued_at === seen.at(-1)?.valued_at) return;
      seen = [...seen.filter(one => one.date === values[0].date), values[0]];
      const line = { name: seriesOf(values[0]), times: seen.map(one => seconds(one.valued_at)), values: seen.map(one => one.last) };
      body.replaceChildren(tableOf(values, levels), seen.length > 1 ? lineChart([line], { intraday: true, height: 160 }) : '');
      box.hidden = false;
    } catch (error) {
      stale.textContent = `These values are out of date. ${messageOf(error)}`;
    }
  }

  poll();
  whileShown(box, PERIOD, poll);
  return box;
}

/** @param {Live[]} values @param {Level[]} levels */
function tableOf(values, levels) {
  const rows = values.map(one => {
    const close = levels.findLast(level => seriesOf(level) === seriesOf(one))?.level;
    return { ...one, series: seriesName(seriesOf(one)), change: close ? one.last / close - 1 : null };
  });
  return table(rows, [
    { key: 'series' },
    { key: 'last', format: 'level', show: one => el('strong', {}, formats.level(one.last)) },
    { key: 'change', format: 'change' },
    { key: 'open', format: 'level' },
    { key: 'high', format: 'level' },
    { key: 'low', format: 'level' },
    { key: 'quoted', show: one => `${one.quoted} of ${one.constituents}${one.doubted > 0 ? `, ${one.doubted} doubted` : ''}` },
    { key: 'valued_at', label: 'As of', show: one => moment(one.valued_at) },
  ]);
}
