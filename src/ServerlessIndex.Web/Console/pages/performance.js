import { get, pages, path } from '../api.js';
import { drawdown, lineChart } from '../shared/charts.js';
import { card, el, nothing, row } from '../shared/dom.js';
import { moment, seconds, seriesName, words } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { choice, later } from '../widgets.js';

/** @type {Record<string, number>} */
const MONTHS = { '1M': 1, '6M': 6, '1Y': 12, '5Y': 60, All: Infinity };
const MONTH = 30.44 * 86400;

/** @param {Index} index */
export function performanceTab(index) {
  if (index.published_through === null) return card(null, nothing('No level has been published yet.'));
  return later(async () => {
    const at = path`/api/indices/${index.index}`;
    /** @type {[Level[], { reviews: ReviewDates[] }, { revisions: Revision[] }]} */
    const [levels, { reviews }, { revisions }] = await Promise.all([levelsOf(at), get(`${at}/reviews`), get(`${at}/revisions`)]);
    const marks = /** @type {Mark[]} */ ([
      ...reviews.filter(one => one.status === 'applied').map(one => ({ time: seconds(one.effective_date), kind: 'review', label: one.kind })),
      ...restatements(revisions),
    ]);
    const charts = chartsOf(index, levels, marks);
    return [
      charts.levels,
      card('Returns and risk', later(() => returns(at, index)), { note: 'The yearly return, volatility and drawdown cover the whole history.' }),
      row(charts.drawdown, index.basket !== 'derived' && charts.divisor),
      index.basket !== 'derived' && card('Changes to the divisor', later(() => adjustments(at, index)), { note: 'Those of the last year, latest first.' }),
      revisions.length > 0 && card('Restated levels', table(revisions.toReversed(), [
        { key: 'date' },
        { key: 'series' },
        { key: 'level', label: 'Was', format: 'level' },
        { key: 'replaced_at', label: 'Replaced', style: 'wide', show: one => moment(one.replaced_at) },
        { key: 'cause', style: 'prose' },
      ], { limit: 10 })),
    ];
  });
}

/** @param {string} at */
async function levelsOf(at) {
  /** @type {Level[][]} */
  const parts = [];
  for await (const page of pages(`${at}/levels?limit=5000`)) parts.push((await page.json()).levels);
  return parts.flat();
}

/** One mark for each restatement, on the first day that it changed. @param {Revision[]} revisions Oldest day first. */
function restatements(revisions) {
  const first = new Map(revisions.toReversed().map(one => [`${one.replaced_at?.slice(0, 10)} ${one.cause}`, one]));
  return [...first.values()].map(one => ({ time: seconds(one.date), kind: 'restatement', label: `restated. ${one.cause ?? ''}` }));
}

/** Three cards that follow one choice of period and currency. @param {Index} index @param {Level[]} levels @param {Mark[]} marks */
function chartsOf(index, levels, marks) {
  const [main, falls, divisors] = [el('div'), el('div'), el('div')];
  const currencies = [...new Set(index.series.map(one => one.currency))];
  const [start, end] = [levels[0], levels.at(-1)].map(one => seconds(one?.date ?? index.base_date));
  const periods = Object.keys(MONTHS).filter(name => name === 'All' || MONTHS[name] * MONTH < end - start);
  let [currency, period] = [currencies[0], 'All'];

  /** @param {Index['series'][number]} series @param {'level' | 'divisor'} key @returns {Line} */
  function lineOf(series, key) {
    const own = levels.filter(one => one.currency === series.currency && one.return === series.return && one[key] !== null);
    return { name: series.series, times: own.map(one => seconds(one.date)), values: own.map(one => Number(one[key])) };
  }

  /** @param {Line} line */
  function cut({ name, times, values }) {
    const from = Math.max(0, times.findIndex(time => time >= end - MONTHS[period] * MONTH));
    return { name, times: times.slice(from), values: values.slice(from) };
  }

  /** @param {string} newCurrency @param {string} newPeriod */
  function draw(newCurrency, newPeriod) {
    [currency, period] = [newCurrency, newPeriod];
    const chosen = index.series.filter(one => one.currency === currency);
    const lines = chosen.map(one => lineOf(one, 'level'));
    main.replaceChildren(lineChart(lines.map(cut), { marks, height: 320 }));
    falls.replaceChildren(lineChart([cut(drawdown(lines[0]))], { format: 'percent', shape: 'area', height: 190 }));

    // With dividend points, every series has the price series' divisor.
    const distinct = chosen.map(one => lineOf(one, 'divisor')).filter((line, at, all) => at === 0 || line.values.at(-1) !== all[0].values.at(-1));
    divisors.replaceChildren(lineChart(distinct.map(cut), { format: 'number', shape: 'steps', height: 190 }));
  }

  draw(currency, period);
  return {
    levels: card('Levels', main, {
      note: index.live_from && index.live_from > index.base_date ? `Levels before ${index.live_from} are back-tested.` : null,
      tools: [
        currencies.length > 1 && choice(currencies, 0, chosen => draw(chosen, period)),
        periods.length > 1 && choice(periods, periods.length - 1, chosen => draw(currency, chosen)),
      ],
    }),
    drawdown: card('Drawdown', falls),
    divisor: card('Divisor', divisors),
  };
}

/** @param {string} at @param {Index} index */
async function returns(at, index) {
  const { performance } = /** @type {{ performance: Returns[] }} */ (await get(`${at}/performance`));
  return table(performance, [
    { key: 'series', show: one => [seriesName(one.series), el('span', 'muted wide', ` ${index.series.find(other => other.series === one.series)?.ticker ?? ''}`)] },
    { key: 'day', format: 'change' },
    { key: 'month', format: 'change' },
    { key: 'year_to_date', format: 'change' },
    { key: 'one_year', format: 'change' },
    { key: 'since_start', format: 'change' },
    { key: 'yearly', format: 'change' },
    { key: 'volatility', format: 'percent' },
    { key: 'max_drawdown', format: 'percent' },
  ]);
}

/** @param {string} at @param {Index} index */
async function adjustments(at, index) {
  const { adjustments: all } = /** @type {{ adjustments: Adjustment[] }} */ (await get(`${at}/adjustments`));
  const kind = all.some(one => one.return === index.series[0].return) ? index.series[0].return : 'PR';
  return table(all.filter(one => one.return === kind).reverse(), [
    { key: 'date', label: 'After the close of' },
    { key: 'reason', show: one => words(one.reason) },
    { key: 'security' },
    { key: 'divisor_before', label: 'Before', format: 'number' },
    { key: 'divisor_after', label: 'After', format: 'number' },
  ], { limit: 6, empty: 'Nothing has touched the divisor in the last year.' });
}
