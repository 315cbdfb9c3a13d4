import { get, path } from '../api.js';
import { decisions, obstacle } from '../attention.js';
import { el } from '../shared/dom.js';
import { formats, isoDate, seconds, seriesName, words } from '../shared/format.js';
import { change } from '../shared/tables.js';
import { badge, indexLink, later, link, title } from '../widgets.js';
import { attributionTab } from './attribution.js';
import { downloadsTab } from './downloads.js';
import { holdingsTab } from './holdings.js';
import { liveCard, seriesOf } from './live.js';
import { performanceTab } from './performance.js';
import { reviewsTab } from './reviews.js';

/** @param {Index} index @returns {Record<string, (index: Index) => Child | Child[]>} */
function tabsOf(index) {
  return { performance: performanceTab, ...(index.basket !== 'derived' && { holdings: holdingsTab, reviews: reviewsTab }), attribution: attributionTab, downloads: downloadsTab };
}

/** @param {string} id @param {string} [tab] */
export async function indexPage(id, tab = '') {
  const index = /** @type {Index} */ (await get(path`/api/indices/${id}`));
  const tabs = tabsOf(index);
  const current = Object.hasOwn(tabs, tab) ? tab : 'performance';
  const about = [
    badge(index.status),
    ` ${index.index} · base ${formats.level(index.base_value)} on ${index.base_date}`,
    ...(index.depends_on ? [index.overlay ? ' · derived from ' : ' · chosen from ', indexLink(index.depends_on), index.overlay && ` ${index.overlay}`] : []),
  ];
  const [waiting, content] = [later(async () => decisions(await get('/api/status', { index: id }))), tabs[current](index)];
  waiting.hidden = true;
  const recent = await recentLevels(index);
  return [
    title(index.name, about, quote(index, recent), link('#/', '← Today')),
    obstacle(index),
    waiting,
    index.intraday && liveCard(index, recent),
    el('nav', { className: 'tabs', ariaLabel: 'Views of this index' },
      Object.keys(tabs).map(name => el('a', { href: path`#/indices/${id}/${name}`, ariaCurrent: name === current ? 'page' : null }, words(name)))),
    el('div', 'stack', content),
  ];
}

/** @param {Index} index */
async function recentLevels({ index, published_through: through }) {
  if (through === null) return [];
  const from = isoDate(seconds(through) - 30 * 86400);
  return /** @type {{ levels: Level[] }} */ (await get(path`/api/indices/${index}/levels`, { from })).levels;
}

/** The first series' latest level, and its change on the day. @param {Index} index @param {Level[]} levels */
function quote({ series: [first] }, levels) {
  const [last, before] = levels.filter(one => seriesOf(one) === first.series).reverse();
  return last && el('div', 'quote', el('strong', {}, formats.level(last.level)), change(before?.level ? last.level / before.level - 1 : null),
    el('p', 'muted', `${first.ticker ?? seriesName(first.series)} at the close of ${last.date}`));
}
